// Zoom and pan. A view is { x, y, scale }: its centre, and 1 when all fits.

const LARGEST_FIT = 1.6;

/** Let the wheel, a drag and a pinch move `camera`, which has `zoom(factor, event)`, `pan(dx, dy)` and `moved`. */
function listenForGestures(element, camera) {
  const pointers = new Map();
  let travel = 0;
  element.addEventListener("wheel", (event) => {
    // A plain wheel scrolls the page until the visitor has zoomed in. A touchpad's pinch sets ctrlKey.
    if (!event.ctrlKey && !event.metaKey && !(camera.moved && camera.view.scale > 1)) return;
    event.preventDefault();
    camera.zoom(Math.exp(-Math.max(-60, Math.min(60, event.deltaY)) / 200), event);
  }, { passive: false });
  element.addEventListener("pointerdown", (event) => {
    if (event.isPrimary) pointers.clear();
    pointers.set(event.pointerId, event);
    [travel, camera.dragged] = [0, pointers.size > 1];
  });
  for (const name of ["pointerup", "pointercancel"]) element.addEventListener(name, (event) => pointers.delete(event.pointerId));
  element.addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId), other = [...pointers.values()].find((pointer) => pointer !== before);
    if (!before || !event.buttons) return;
    pointers.set(event.pointerId, event);
    const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    if (other) return camera.zoom(apart(event, other) / (apart(before, other) || 1), other);
    if (camera.view.scale === 1 || (travel += apart(event, before)) < 5) return;
    camera.dragged = true;
    camera.pan(event.clientX - before.clientX, event.clientY - before.clientY);
  });
}

/** Moves a drawing's viewBox. Where the whole would make names too small, it opens on the part around `panel.centre`. */
class Camera {
  constructor(svg, panel, before) {
    Object.assign(this, { svg, panel, moved: Boolean(before?.moved), view: { ...(before?.view ?? { scale: 1 }) } });
    this.resizes = new ResizeObserver(() => this.apply());
    this.resizes.observe(svg);
    listenForGestures(svg, this);
  }

  /** Screen pixels per unit of the drawing, when all fits. */
  fit() {
    const { clientWidth, clientHeight } = this.svg;
    const fit = Math.min(clientWidth / this.panel.width, clientHeight / this.panel.height);
    return Math.min(fit, (LARGEST_FIT * Math.max(clientWidth, 900)) / 900);
  }

  zoom(factor, event) {
    const around = event ? new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse()) : this.view;
    const scale = Math.max(1, Math.min(60, this.view.scale * factor)), kept = this.view.scale / scale;
    const moved = (axis) => around[axis] + (this.view[axis] - around[axis]) * kept;
    Object.assign(this, { moved: true, view: { x: moved("x"), y: moved("y"), scale } }).apply();
  }

  pan(dx, dy) {
    const pixels = this.fit() * this.view.scale;
    this.view.x -= dx / pixels;
    this.view.y -= dy / pixels;
    Object.assign(this, { moved: true }).apply();
  }

  /** While zoomed in, bring a mark into view. */
  follow({ x, y, w = 0 }) {
    if (this.view.scale === 1 || x === undefined) return;
    const box = this.svg.viewBox.baseVal;
    if (Math.abs(x - this.view.x) + w / 2 < box.width * 0.48 && Math.abs(y - this.view.y) < box.height * 0.42) return;
    Object.assign(this.view, { x, y });
    this.apply();
  }

  apply() {
    const { svg, panel, view } = this, fit = this.fit();
    if (!(fit > 0)) return;
    if (!this.moved) view.scale = Math.max(1, panel.least_scale / fit);
    const width = svg.clientWidth / fit / view.scale, height = svg.clientHeight / fit / view.scale;
    const within = (at, seen, whole) => (seen >= whole ? whole / 2 : Math.max(seen / 2, Math.min(whole - seen / 2, at)));
    view.x = within(view.x ?? panel.centre[0], width, panel.width);
    view.y = within(view.y ?? panel.centre[1], height, panel.height);
    svg.setAttribute("viewBox", `${view.x - width / 2} ${view.y - height / 2} ${width} ${height}`);
    // The margin of a drawing may be cut off without hiding anything.
    const [wide, tall] = [panel.width - width > 30, panel.height - height > 30];
    svg.style.touchAction = tall ? "none" : "pan-y";
    svg.parentElement.classList.toggle("cropped", wide || tall);
  }
}
