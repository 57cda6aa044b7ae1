// What pdfkit 0.21 offers and @types/pdfkit 0.17 does not list.
declare namespace PDFKit {
  interface PDFDocumentOptions {
    objectStreams?: boolean;
  }
  interface PDFOutline {
    addItem(title: string, options: { fit: boolean; top: number; left: number }): PDFOutline;
  }
  namespace Mixins {
    interface PDFFont {
      font(source: import("fontkit").Font, size: number): this;
    }
    interface AnnotationOption {
      structParent?: PDFStructureElement;
    }
    interface StructureElementOptions {
      scope?: "Column";
    }
  }
}
