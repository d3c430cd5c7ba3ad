import { type Builder, builderFor } from "../io/dom.ts";
import type { Look } from "../io/plots/style.ts";

// What all views share: elements, the theme, and saving a file.

export const element: Builder = builderFor(document);

export function button(label: string, onClick: () => unknown, kind?: string): HTMLButtonElement {
  const made = element("button", { type: "button", class: kind }, label);
  made.addEventListener("click", onClick);
  return made;
}

export function checkbox(label: string, checked: boolean, onChange: (checked: boolean) => void): HTMLLabelElement {
  const box = element("input", { type: "checkbox", checked });
  box.addEventListener("change", () => onChange(box.checked));
  return element("label", { class: "check" }, box, label);
}

export function save(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const systemDark = matchMedia("(prefers-color-scheme: dark)");

function isDark(): boolean {
  const chosen = document.documentElement.dataset.theme;
  return chosen ? chosen === "dark" : systemDark.matches;
}

function restyle(): void {
  for (const node of document.querySelectorAll(".drawn")) node.dispatchEvent(new Event("restyle"));
}

systemDark.addEventListener("change", restyle);

export function toggleTheme(): void {
  document.documentElement.dataset.theme = isDark() ? "light" : "dark";
  restyle();
}

/** Calls `draw` once `node` is on the page, and whenever its width or the theme changes. Each has a turn of its own. */
export function keepDrawn(node: HTMLElement, draw: (look: Look) => void): void {
  let width = 0;
  const redraw = (): unknown => setTimeout(() => width > 0 && draw({ width, dark: isDark() }));
  node.classList.add("drawn");
  node.addEventListener("restyle", redraw);
  new ResizeObserver(() => {
    if (node.clientWidth === width) return;
    width = node.clientWidth;
    redraw();
  }).observe(node);
}

/** Whether the result stands below the form, and not beside it. */
export function isNarrow(): boolean {
  return matchMedia("(max-width: 899px)").matches;
}
