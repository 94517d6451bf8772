// The site makes all its elements here, where a string can only ever become text.

type Tag = keyof HTMLElementTagNameMap;

export function make<T extends Tag>(
  tag: T,
  properties: Partial<Omit<HTMLElementTagNameMap[T], "innerHTML" | "outerHTML">> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[T] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function find<T extends Tag>(tag: T, id: string): HTMLElementTagNameMap[T] {
  const element = document.querySelector<HTMLElementTagNameMap[T]>(`${tag}#${id}`);
  if (!element) throw new Error(`the page has no <${tag} id="${id}">`);
  return element;
}
