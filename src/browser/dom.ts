/** An element with these properties and children. Strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Fills a figure now and whenever its width changes. Returns a function that fills it again. */
export function keepDrawn(figure: HTMLElement, draw: (width: number) => Node[]): () => void {
  let width = 0;
  const redraw = (): void => {
    width = figure.clientWidth;
    if (width > 0) figure.replaceChildren(...draw(width));
  };
  // Drawing changes the figure's height, which an observer must not do within its own call.
  new ResizeObserver(() => requestAnimationFrame(() => figure.clientWidth !== width && redraw())).observe(figure);
  redraw();
  return redraw;
}

export function caption(text: string): HTMLElement {
  return element("figcaption", {}, text);
}

/** Gives a plot the words that a screen reader says in its place. */
export function described(plot: Element, description: string): Element {
  plot.setAttribute("role", "img");
  plot.setAttribute("aria-label", description);
  return plot;
}

let ruler: CanvasRenderingContext2D | undefined;

/** The width of a label in a plot, in pixels. */
export function textWidth(text: string): number {
  if (!ruler) {
    ruler = element("canvas").getContext("2d") as CanvasRenderingContext2D;
    ruler.font = `12px ${getComputedStyle(document.body).fontFamily}`;
  }
  return ruler.measureText(text).width;
}

/** A label cut to a width, with an ellipsis. */
export function shorten(text: string, width: number): string {
  if (textWidth(text) <= width) return text;
  const characters = [...text].slice(0, width / 2);
  while (characters.length > 1 && textWidth(`${characters.join("")}…`) > width) characters.pop();
  return `${characters.join("").trimEnd()}…`;
}
