import { parseHTML } from "linkedom";

export const shown = (value) => value[Symbol.for("Jupyter.display")]();

export const HOSTILE = `</script><!--panel--></svg><img src=x onerror="alert('$&')">&lt;`;
export const documentOf = (html) => parseHTML(html).document;
export const textsOf = (document, selector) =>
  [...document.querySelectorAll(selector)].map((node) => node.textContent);
