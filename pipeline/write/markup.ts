const ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
  "\n": "&#10;",
  "\t": "&#9;",
};

/** Text for HTML, XML or SVG, in an element or an attribute. What XML cannot hold becomes U+FFFD. */
export function escaped(text: string | number): string {
  return String(text).replace(
    /[&<>"'\p{Cc}\p{Cs}\ufffe\uffff]/gu,
    (found) => ESCAPES[found] ?? "\ufffd",
  );
}

export type Attributes = Readonly<Record<string, string | number | boolean | null | undefined>>;

/** An XML or SVG element around `content`, which is markup already. Empty attributes are left out. */
export function element(name: string, attributes: Attributes, content = ""): string {
  let tag = name;
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== null && value !== undefined && value !== "")
      tag += ` ${key}="${escaped(String(value))}"`;
  }
  return content === "" ? `<${tag}/>` : `<${tag}>${content}</${name}>`;
}
