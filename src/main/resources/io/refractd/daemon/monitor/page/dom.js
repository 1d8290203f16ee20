// The only way onto the page. Strings become text nodes, so a name is never read as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.flat(Infinity).filter(Boolean));
  return element;
}

export const html = (tag, classes, ...children) =>
  fill(document.createElement(tag), { class: classes }, children);

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const byId = (id) => document.getElementById(id);

/** Replaces an element's content if it differs, so that a selection of steady text survives. */
export function show(id, ...children) {
  const now = byId(id);
  const next = fill(now.cloneNode(false), {}, children);
  if (!next.isEqualNode(now)) now.replaceChildren(...next.childNodes);
}
