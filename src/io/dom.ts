export type Child = Node | string;

/** An attribute that is undefined or false is left out. */
export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export type Builder = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes?: Attributes,
  ...children: Child[]
) => HTMLElementTagNameMap[Tag];

export function filled<Made extends Element>(node: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) node.setAttribute(name, value === true ? "" : String(value));
  }
  node.append(...children);
  return node;
}

/** Pages are built as elements and never from markup, so users' text can only ever be text. */
export function builderFor(document: Document): Builder {
  return (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
}
