"""What a page costs the browser, and how much of it there is."""

import time
from typing import Any, NamedTuple

# From the click until the frame after Plotly has drawn.
TIME_A_CLICK = """(control) => new Promise((resolve, reject) => {
  setTimeout(() => reject(new Error("The click did not redraw the map.")), 30000);
  const start = performance.now();
  document.querySelector("#map .js-plotly-plot").once("plotly_afterplot", () =>
    requestAnimationFrame(() => resolve((performance.now() - start) / 1000)));
  control.click();
})"""
MOUNTED = """() => {
  const count = (node) => {
    if (Array.isArray(node)) return node.reduce((sum, part) => sum + count(part), 0);
    return node?.namespace ? 1 + count(node.props.children) : 0;
  };
  const { layout } = dash_stores[0].getState();
  return count(layout.components ?? layout);
}"""
PLOT_SHARE = """() => {
  const { w, h } = document.querySelector("#map .js-plotly-plot")._fullLayout._size;
  return (w * h) / (innerWidth * innerHeight);
}"""
# Outside the map and the table. A radio button or a checkbox counts by its label.
IN_VIEW = """() => {
  const isSeen = (element, box = element.getBoundingClientRect()) =>
    !element.closest("#map, #grid")
    && element.checkVisibility({ opacityProperty: true, visibilityProperty: true })
    && Math.min(box.width, box.height, element.getBoundingClientRect().width) > 1
    && box.bottom > 0 && box.top < innerHeight;
  const [texts, range] = [document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), new Range()];
  let words = 0;
  while (texts.nextNode()) {
    range.selectNode(texts.currentNode);
    if (!isSeen(texts.currentNode.parentElement, range.getBoundingClientRect())) continue;
    words += texts.currentNode.data.split(/\\s+/).filter((word) => /[\\p{L}\\d]/u.test(word)).length;
  }
  const controls = [...document.querySelectorAll("button, summary, a[href], input, textarea")]
    .map((control) => control.closest("label") ?? control);
  return { words, controls: controls.filter((control) => isSeen(control)).length };
}"""
QUIET_MS = 100
IDLE = 0.003  # seconds of work in a quiet spell


class Toggle(NamedTuple):
    """Seconds from the click to the map, and of the browser's work until it is at rest."""

    wait: float
    work: float


class Meter:
    """The processor time of a page's main thread. It runs no script in the page, which would count too."""

    def __init__(self, page: Any) -> None:
        self.page, self._pending = page, set[Any]()
        self._session = page.context.new_cdp_session(page)
        self._session.send("Performance.enable", {"timeDomain": "threadTicks"})
        page.on("request", lambda request: self._pending.add(request))
        for event in ("requestfinished", "requestfailed"):
            page.on(event, lambda request: self._pending.discard(request))

    def _work(self) -> float:
        metrics = self._session.send("Performance.getMetrics")["metrics"]
        return next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")

    def _work_at_rest(self) -> float:
        work, deadline = self._work(), time.monotonic() + 60
        while time.monotonic() < deadline:
            self.page.wait_for_timeout(QUIET_MS)
            before, work = work, self._work()
            if work - before < IDLE and not self._pending:
                return work
        raise TimeoutError("The page did not come to rest.")

    def load(self, url: str) -> float:
        """The work of a first visit. The page must be new."""
        self.page.goto(url)
        self.page.wait_for_selector("#map .point", state="attached")
        return self._work_at_rest()

    def toggle(self, control: Any) -> Toggle:
        element = control.element_handle()
        element.hover()  # where a user's pointer is; over the map it would make Plotly do more
        before = self._work_at_rest()
        wait = element.evaluate(TIME_A_CLICK)
        return Toggle(wait, self._work_at_rest() - before)
