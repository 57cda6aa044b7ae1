/** What a reader sees of a page, on one line. */
export const wordsOf = (html) =>
  html
    .replace(/<(style|script)>[^]*?<\/\1>/g, "")
    .replace(/<\/?(sub|strong|a|mark|span id)\b[^>]*>|<\/span>(?=:)/g, "")
    .replace(/<[^>]+>|&#10;/g, " ")
    .replaceAll("&#39;", "'")
    .replace(/\s+/g, " ");
