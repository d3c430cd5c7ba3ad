import { ProgressLine } from "../../io/progress-line.ts";
import { element } from "../page.ts";
import type { RunEvent } from "../worker/services.ts";
import { LiveView } from "./live.ts";

export type RunState = "running" | "done" | "cancelled" | "failed";

/** One run on the page, from its progress to its result. */
export class RunView {
  readonly node: HTMLElement;
  private readonly title: HTMLElement;
  private readonly bar = element("progress", { "aria-label": "Progress" });
  private readonly status = element("span", {}, "starting");
  private readonly progress = element("div", { class: "progress quiet" }, this.bar, this.status);
  private readonly message = element("div", { role: "status" });
  private readonly stale = element(
    "p",
    { class: "stale-note", hidden: true },
    "This is for earlier parameters. Press Run.",
  );
  private readonly line = new ProgressLine();
  private live: LiveView | undefined;

  constructor(title: string) {
    this.title = element("h1", {}, title);
    this.node = element(
      "article",
      { class: "result", "data-state": "running" },
      this.stale,
      this.title,
      this.progress,
      this.message,
    );
  }

  /** Whether the form now asks something else. */
  setStale(isStale: boolean): void {
    this.stale.hidden = !isStale;
  }

  take(event: RunEvent): void {
    if ("progress" in event) {
      this.bar.value = event.progress.fraction;
      this.status.textContent = this.line.text(event.progress, performance.now());
    } else if ("frame" in event) {
      this.live?.add(event.frame);
    } else {
      this.live?.node.remove();
      this.live = new LiveView(event.diagram);
      this.node.append(this.live.node);
    }
  }

  finish(title: string, content: readonly HTMLElement[]): void {
    this.title.textContent = title;
    this.node.append(...content);
    this.end("done");
  }

  end(state: RunState, ...messages: string[]): void {
    this.node.dataset.state = state;
    this.progress.remove();
    this.live?.end();
    this.tell(messages);
  }

  tell(messages: readonly string[]): void {
    this.message.replaceChildren(...messages.map((text) => element("p", { class: "warning" }, text)));
  }
}
