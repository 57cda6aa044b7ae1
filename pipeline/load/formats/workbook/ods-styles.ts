import { attribute, type Attributes, type PartListener } from "./parts.js";
import { DATE_FORMAT } from "./stored.js";

interface Style {
  readonly parent: string | undefined;
  readonly numberStyle: string | undefined;
  isHidden: boolean;
}

/** A number style in Excel's code, and the styles that take its place under a condition. */
interface NumberStyle {
  code: string;
  readonly cases: { condition: string; style: string }[];
}

/** More than any file has, and an end to one whose styles are each other's parents. */
const MOST_ANCESTORS = 20;

/** The digits of a number in Excel's code. Each comma after them shows it in thousands. */
function digitsCode(attributes: Attributes): string {
  const factor = Number(attribute(attributes, "display-factor") ?? 1);
  return `0.000${",".repeat(Math.max(0, Math.round(Math.log10(factor) / 3)))}`;
}

/** What the styles of an .ods say of a value: its number format, and whether its sheet is hidden. */
export class OdsStyles implements PartListener {
  readonly #styles = new Map<string | undefined, Style>();
  readonly #numberStyles = new Map<string | undefined, NumberStyle>();
  #style: Style | undefined;
  #numberStyle: NumberStyle | undefined;

  open(name: string, attributes: Attributes): void {
    const of = (key: string): string | undefined => attribute(attributes, key);
    if (name === "style") {
      const [parent, numberStyle] = [of("parent-style-name"), of("data-style-name")];
      this.#style = { parent, numberStyle, isHidden: false };
      this.#styles.set(`${of("family") ?? ""} ${of("name") ?? ""}`, this.#style);
    } else if (name === "table-properties" && this.#style !== undefined) {
      this.#style.isHidden = of("display") === "false";
    } else if (name === "date-style" || name === "time-style") {
      this.#numberStyles.set(of("name"), { code: DATE_FORMAT, cases: [] });
    } else if (/^(number|currency|percentage|text)-style$/.test(name)) {
      this.#numberStyle = { code: "", cases: [] };
      this.#numberStyles.set(of("name"), this.#numberStyle);
    } else if (this.#numberStyle === undefined) {
      return;
    } else if (/^(number|scientific-number|fraction)$/.test(name)) {
      this.#numberStyle.code += digitsCode(attributes);
    } else if (name === "map") {
      const condition = (of("condition") ?? "").replace("value()", "").replace("!=", "<>");
      this.#numberStyle.cases.push({ condition, style: of("apply-style-name") ?? "" });
    }
  }

  text(text: string, path: readonly string[]): void {
    if (this.#numberStyle !== undefined && /text$|^currency-symbol$/.test(path.at(-1) ?? ""))
      this.#numberStyle.code += `"${text.replaceAll('"', "")}"`;
  }

  close(name: string): void {
    if (name.endsWith("-style")) this.#numberStyle = undefined;
    if (name === "style") this.#style = undefined;
  }

  hidesSheet(styleName = ""): boolean {
    return this.#styles.get(`table ${styleName}`)?.isHidden ?? false;
  }

  /** The number format of a style of cell, in Excel's code. */
  formatOf(styleName = "Default"): string | undefined {
    let style = this.#styles.get(`table-cell ${styleName}`);
    for (let i = 0; i < MOST_ANCESTORS && style?.parent && !style.numberStyle; i++)
      style = this.#styles.get(`table-cell ${style.parent}`);
    const own = this.#numberStyles.get(style?.numberStyle ?? "");
    if (own === undefined) return undefined;
    const sections = own.cases.map(({ condition, style: other }) => {
      // These are the conditions that Excel's sections have when they state none.
      const isUsual = /^(>=?|<)0$/.test(condition) && own.cases[0]?.condition.startsWith(">");
      return (isUsual ? "" : `[${condition}]`) + (this.#numberStyles.get(other)?.code ?? "");
    });
    return [...sections, own.code].join(";");
  }
}
