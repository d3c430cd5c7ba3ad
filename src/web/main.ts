import { version } from "../core/version.ts";
import { RESULT_STYLE } from "../io/result-sections.ts";
import { Laboratory } from "./laboratory.ts";
import { button, element, toggleTheme } from "./page.ts";
import { questionAt } from "./question.ts";
import { BenchmarkView } from "./views/benchmark.ts";

// The frame of the page, and which view its address calls for.

const BENCHMARK = "benchmark";

const laboratory = new Laboratory();
const benchmark = new BenchmarkView();

const pages = [...(await laboratory.problems), { name: BENCHMARK, summary: "time the kernels in this browser" }];
const links = pages.map(({ name, summary }) => element("a", { href: `#${name}`, title: summary }, name));

// A tab that is left leads back to the question that it had.
for (const link of links) {
  link.addEventListener("click", () => {
    const left = links.find(({ ariaCurrent }) => ariaCurrent === "page");
    if (left && location.hash.includes("?")) left.href = location.hash;
  });
}

function show(): void {
  const question = questionAt(location.hash);
  const page = question.problem || pages[0].name;
  for (const link of links) link.ariaCurrent = link.text === page ? "page" : null;
  document.title = pages.some(({ name }) => name === page) ? `${page} · nullcone` : "nullcone";
  reveal(page === BENCHMARK);
  if (page === BENCHMARK) {
    laboratory.clear();
    void benchmark.run();
  } else {
    void laboratory.show({ ...question, problem: page }, !location.hash.includes("?"));
  }
}

function reveal(isBenchmark: boolean): void {
  benchmark.stop();
  benchmark.node.hidden = !isBenchmark;
  laboratory.node.hidden = isBenchmark;
}

function open(files: FileList | null | undefined): void {
  if (!files?.length) return;
  reveal(false);
  void laboratory.open([...files]);
}

const picker = element("input", { type: "file", multiple: true, hidden: true });
picker.addEventListener("change", () => {
  open(picker.files);
  picker.value = "";
});
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (event.dataTransfer?.files.length) event.preventDefault();
  open(event.dataTransfer?.files);
});
addEventListener("popstate", show);

document.head.append(element("style", {}, RESULT_STYLE));
document.body.append(
  element(
    "header",
    {},
    element("a", { href: "#", class: "name" }, "nullcone"),
    element(
      "div",
      { class: "tools" },
      button("Open file", () => picker.click(), "small"),
      button("Light / dark", toggleTheme, "small"),
      picker,
    ),
    element("nav", { "aria-label": "Problems" }, ...links),
  ),
  element("main", {}, laboratory.node, benchmark.node),
  element(
    "footer",
    { class: "quiet" },
    `nullcone ${version}. G = c = M = 1. Everything is computed in this browser, and nothing is sent anywhere. `,
    element("a", { href: "licences.txt" }, "Licences"),
  ),
);
show();
