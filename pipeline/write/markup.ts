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

/** Attributes as they follow an element's name. Empty ones are left out. */
export function attributesOf(attributes: Attributes): string {
  let markup = "";
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== null && value !== undefined && value !== "")
      markup += ` ${key}="${escaped(String(value))}"`;
  }
  return markup;
}

/** An XML or SVG element around `content`, which is markup already. */
export function element(name: string, attributes: Attributes, content = ""): string {
  const tag = name + attributesOf(attributes);
  return content === "" ? `<${tag}/>` : `<${tag}>${content}</${name}>`;
}
