// The player applies a scene's changes and shows its sentences. It decides nothing itself.

const SPEEDS = [0.5, 1, 2, 5, 20];
const STEP_MS = 1400;
const MAP_MS = 10000;
const ICONS = {
  "First step": "M5 5h2.5v14H5zM19 5v14L8.5 12z",
  "Previous step": "M15 4.5l2 2-5.5 5.5 5.5 5.5-2 2L7.5 12z",
  Play: "M7 4v16l13-8z",
  Pause: "M6 5h4.5v14H6zM13.5 5H18v14h-4.5z",
  "Next step": "M9 4.5l-2 2 5.5 5.5L7 17.5l2 2 7.5-7.5z",
  "Last step": "M19 5h-2.5v14H19zM5 5v14l10.5-7z",
  "Zoom in": "M11 5h2v6h6v2h-6v6h-2v-6H5v-2h6z",
  "Zoom out": "M5 11h14v2H5z",
  "Fit the picture": "M4 6h16v12H4zm2 2v8h12V8z",
  "Full screen": "M4 4h6v2H6v4H4zM14 4h6v6h-2V6h-4zM4 14h2v4h4v2H4zM18 14h2v6h-6v-2h4z",
};

function dress(button, name) {
  const icon = make("svg:svg", { viewBox: "0 0 24 24" }, make("svg:path", { d: ICONS[name], "fill-rule": "evenodd" }));
  assign(button, { "aria-label": name, title: name }).replaceChildren(icon);
  return button;
}

function button(name, action, text) {
  const element = make("button", { type: "button", "aria-label": name, title: name }, text ?? "");
  element.addEventListener("click", action);
  return text ? element : dress(element, name);
}

/** Was the picture's `mark` hidden for clarity, and does this look not call for it? */
function isTucked(mark, style) {
  return Boolean(mark.implied) && !style.reveals;
}

class Player {
  /** `hooks.pick(value)` hears of clicks, and `hooks.step(number)` of each move. Both are optional. */
  constructor(parent, hooks = {}) {
    this.hooks = hooks;
    this.cameras = [];
    const part = (name, attributes = {}) => (this[name] = make("div", { class: name, ...attributes }));
    this.playButton = button("Play", () => this.toggle());
    this.scrub = make("input", { type: "range", min: 0, "aria-label": "Step" });
    this.scrub.addEventListener("input", () => this.go(Number(this.scrub.value)));
    this.speed = make("select", { "aria-label": "Speed", title: "Speed" }, ...SPEEDS.map((value) => make("option", { value }, `${value}×`)));
    this.speed.value = 1;
    part("transport").append(
      button("First step", () => this.go(0)),
      button("Previous step", () => this.go(this.step - 1)),
      this.playButton,
      button("Next step", () => this.go(this.step + 1)),
      button("Last step", () => this.go(Infinity)),
      this.scrub, part("counter"), this.speed);
    const zoom = (factor) => () => this.cameras.forEach((camera) => camera?.zoom(factor));
    part("tools").append(
      button("Zoom out", zoom(1 / 1.5)), button("Zoom in", zoom(1.5)), button("Fit the picture", zoom(0)),
      button("Full screen", () => (document.fullscreenElement ? document.exitFullscreen() : this.root.requestFullscreen())),
      ...["svg", "png"].map((format) => button(`Save as ${format.toUpperCase()}`, () => this.save(format), format.toUpperCase())));
    part("aside").append(part("status", { role: "status" }), part("code"), part("lists"), part("facts"));
    part("foot").append(part("keys"), part("caption"), make("div", { class: "bar" }, this.transport, this.tools));
    this.root = make("div", { tabindex: 0, "aria-label": "Player" }, part("stage"), this.aside, this.foot, part("tip"));
    this.root.addEventListener("keydown", (event) => this.press(event));
    const under = (event) => event.target.closest("abbr, canvas, [data-kind]")?.lookUp?.(event);
    this.root.addEventListener("pointermove", (event) => event.buttons || this.hint(under(event), event));
    this.root.addEventListener("pointerleave", (event) => event.pointerType === "touch" || this.hint());
    this.root.addEventListener("click", (event) => {
      const found = under(event), dragged = this.cameras.some((camera) => camera?.dragged && this.stage.contains(event.target));
      this.cameras.forEach((camera) => camera && (camera.dragged = false));
      this.hint(found, event); // A finger cannot hover.
      if (found?.pick !== undefined && !dragged) this.hooks.pick?.(found.pick);
    });
    parent.append(make("style", {}, CSS_TEXT), this.root);
  }

  /** Show a scene, keeping the zoom of each panel whose nodes are where they were. */
  show(scene, step = scene.start) {
    if (scene.key === this.scene?.key) return;
    this.pause();
    const before = this.cameras.filter(Boolean);
    before.forEach((camera) => camera.resizes.disconnect());
    const writer = new Writer(scene.glossary), legend = new Legend(this.keys, scene.styles, writer);
    Object.assign(this, { scene, writer, legend, marks: [], cameras: [], surfaces: [], meters: [], undo: [], focused: [], frame: -1 });
    this.root.className = `player ${scene.layout}${scene.ground ? " mapped" : ""}`;
    const row = make("div", { class: "row" }), ground = scene.ground && withArrays(scene.ground);
    const mapView = before.find((camera) => ground && camera.ground?.key === ground.key)?.view ?? { x: 0.5, y: 0.5, scale: 1 };
    const redraw = () => this.cameras.forEach((camera) => camera?.apply());
    this.stage.replaceChildren(row);
    scene.panels.forEach((panel, place) => {
      const surface = panel.map ? make("canvas", this.hooks.pick ? { class: "pickable" } : {}) : this.drawPanel(panel, place);
      this.surfaces.push(assign(surface, { role: "img", "aria-label": panel.title || scene.title }));
      const style = `--wide: ${panel.width}; --high: ${panel.height}`;
      if (panel.strip) this.stage.append(make("div", { class: "strip", style }, surface));
      else row.append(make("figure", { style }, ...this.heading(panel), surface));
      const same = before.find((camera) => camera.panel.key === panel.key && !camera.ground);
      if (panel.map) this.cameras.push(new MapView(surface, panel, ground, scene.styles, mapView, redraw));
      else this.cameras.push(panel.strip ? null : new Camera(surface, panel, same?.moved ? same : null));
    });
    this.maps = this.cameras.filter((camera) => camera?.ground);
    this.code.replaceChildren(...scene.code.map((line) => make("div", {}, ...subscripted(line))));
    this.caption.replaceChildren(...writer.sentence(scene.caption));
    this.transport.classList.toggle("idle", scene.last === 0);
    this.scrub.max = scene.last;
    this.tip.hidden = true;
    legend.reserve(this.everyUsed());
    redraw();
    this.seek(step);
    if (scene.autoplay && step === scene.start && !matchMedia("(prefers-reduced-motion)").matches) this.toggle();
  }

  /** A panel's title. That of a search also counts the edges scanned, on a bar as long as the longest search. */
  heading({ title, work }) {
    if (work === null) return title ? [make("figcaption", {}, title)] : [];
    const count = make("span", { class: "count" }), bar = make("progress", { max: Math.max(1, ...this.scene.panels.map((panel) => panel.work)) });
    this.meters.push((edges) => {
      count.textContent = `${edges.toLocaleString("en")} ${edges === 1 ? "edge" : "edges"} scanned`;
      bar.value = edges;
    });
    return [make("figcaption", {}, make("span", {}, title), count, ...(this.scene.layout === "race" ? [bar] : []))];
  }

  drawPanel(panel, place) {
    const svg = make("svg:svg", { viewBox: `0 0 ${panel.width} ${panel.height}` });
    for (const mark of panel.marks) {
      const [element, paint] = DRAWERS[mark.kind](mark, panel, this.scene.styles);
      const entry = { mark, element, paint, place, look: [mark.style, mark.note ?? ""] };
      this.marks.push(entry);
      this.paint(entry);
      element.dataset.kind = mark.kind;
      if (mark.tip || mark.pick !== undefined) element.lookUp = () => mark;
      if (mark.kind === "node") element.dataset.name = mark.tip ?? "";
      if (this.hooks.pick && (mark.pick !== undefined || mark.grid)) element.classList.add("pickable");
      svg.append(element);
    }
    return svg;
  }

  /** Show a name with its `facts`, or the `meaning` of a term. */
  hint({ tip, facts, meaning } = {}, event) {
    this.tip.hidden = !tip && !meaning;
    if (this.tip.hidden) return;
    const box = this.root.getBoundingClientRect();
    this.tip.replaceChildren(...(meaning ? subscripted(meaning) : [tip]), make("small", {}, ...new Writer({}).sentence(facts ?? "")));
    this.tip.style.left = `${Math.max(0, Math.min(event.clientX - box.left + 12, box.width - this.tip.offsetWidth))}px`;
    const below = event.clientY - box.top + 16;
    this.tip.style.top = `${below + this.tip.offsetHeight > box.height ? below - this.tip.offsetHeight - 28 : below}px`;
  }

  paint({ element, mark, paint, look }) {
    const style = this.scene.styles[look[0]];
    paint(style, look[1]);
    element.dataset.style = look[0];
    element.classList.toggle("tucked", isTucked(mark, style));
  }

  /** The styles in the picture, each with its kind of mark, if the marks have these `looks`. */
  used(looks, step) {
    const used = new Map(this.maps.flatMap((map) => map.used(step, step === this.scene.last)));
    this.marks.forEach(({ mark }, number) => {
      if (mark.grid) for (const kind of new Set(mark.grid.cells)) used.set(mark.grid.styles[kind], "grid");
      else if (!isTucked(mark, this.scene.styles[looks[number]]) && !used.has(looks[number])) used.set(looks[number], mark.kind);
      if (mark.merged) used.set("merged", "merged");
    });
    return used;
  }

  /** `used` at enough steps to find the longest legend. It changes only where a style first appears or last goes. */
  everyUsed() {
    const looks = this.marks.map(({ mark }) => mark.style), counts = new Map(), found = [];
    const count = (style, change) => counts.set(style, (counts.get(style) ?? 0) + change).get(style) === Math.max(change, 0);
    looks.forEach((style) => count(style, 1));
    for (const { changes } of this.scene.frames) {
      let differs = !found.length;
      for (const [number, style] of changes.filter((change) => change[1])) {
        differs = count(looks[number], -1) | count(style, 1) | differs;
        looks[number] = style;
      }
      if (differs) found.push(this.used(looks, this.scene.last));
    }
    return found;
  }

  /** Restyle the marks up to a frame, or undo that back to it. */
  applyFrames(wanted) {
    const { frames } = this.scene, touched = new Set();
    while (this.frame < wanted) {
      this.undo[++this.frame] = frames[this.frame].changes.map(([number, style, note]) => {
        const entry = this.marks[number], old = entry.look;
        entry.look = [style ?? old[0], note ?? old[1]];
        touched.add(entry);
        return [entry, old];
      }).reverse();
    }
    while (this.frame > wanted) {
      for (const [entry, old] of this.undo[this.frame--]) touched.add(Object.assign(entry, { look: old }));
    }
    touched.forEach((entry) => this.paint(entry));
    this.focused.forEach(({ element }) => element.classList.remove("focus"));
    this.focused = frames[wanted].focus.map((number) => this.marks[number]);
    for (const { element, mark, place } of this.focused) {
      element.classList.add("focus");
      this.cameras[place]?.follow(mark);
    }
    return frames[wanted];
  }

  /** On a map a step is one scanned edge, and only the first and the last step have a frame. */
  seek(wanted) {
    const { last, frames } = this.scene, step = (this.step = Math.max(0, Math.min(wanted, last)));
    let frame = this.applyFrames(step === last ? frames.length - 1 : this.maps.length ? 0 : step);
    this.maps.forEach((map) => map.seek(step, step === last));
    if (this.maps.length && step > 0 && step < last) frame = { ...frame, say: this.maps.map((map) => map.sentence(step)).join("\n") };
    this.meters.forEach((show, lane) => show(frame.work[lane] ?? Math.min(step, this.scene.panels[lane].work)));
    this.tell(frame);
    this.legend.show(this.used(this.marks.map(({ look }) => look[0]), step));
    this.scrub.value = step;
    this.counter.textContent = `${step.toLocaleString("en")} / ${last.toLocaleString("en")}`;
    this.hooks.step?.(step);
  }

  tell(frame) {
    this.status.replaceChildren(...frame.say.split("\n").map((text) => make("p", {}, ...this.writer.sentence(text))));
    this.code.hidden = Boolean(frame.result);
    [...this.code.children].forEach((line, number) => line.classList.toggle("current", number === frame.line));
    this.code.classList.toggle("brief", Boolean(frame.table));
    this.facts.replaceChildren(...(frame.table ? [this.writer.table(frame.table)] : []));
    this.lists.replaceChildren(...frame.lists.map(([title, style, items]) => {
      const chips = items.map((item) => make("span", { style: `--hue: ${this.scene.styles[style].colour}` }, item));
      return make("div", {}, make("small", {}, title), ...(chips.length ? chips : [make("i", {}, "empty")]));
    }));
  }

  go(step) {
    this.pause();
    this.seek(step);
  }

  /** Play by the clock, so that a slow screen skips steps and a long search on a map still takes ten seconds. */
  toggle() {
    if (this.timer) return this.pause();
    const { last } = this.scene, pace = this.maps.length ? Math.min(STEP_MS / 2, MAP_MS / last) : STEP_MS;
    let due = this.step === last ? 0 : this.step + 1, then = performance.now();
    const advance = () => {
      const now = performance.now();
      [due, then] = [due + (Math.min(now - then, 250) * this.speed.value) / pace, now];
      if (Math.floor(due) !== this.step) this.seek(Math.floor(due));
      if (this.step === last || !this.root.isConnected) this.pause();
      else this.timer = requestAnimationFrame(advance);
    };
    dress(this.playButton, "Pause");
    advance();
  }

  pause() {
    cancelAnimationFrame(this.timer);
    this.timer = null;
    dress(this.playButton, "Play");
  }

  press(event) {
    const target = event.composedPath()[0];
    if (event.altKey || event.ctrlKey || event.metaKey || target === this.speed || this.scene.last === 0) return;
    const to = { ArrowLeft: this.step - 1, ArrowRight: this.step + 1, Home: 0, End: Infinity }[event.key];
    if (to !== undefined) this.go(to);
    else if (event.key === " " && !(target.tagName === "BUTTON" && target.matches(":focus-visible"))) this.toggle();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  save(format) {
    const name = this.scene.title.toLowerCase().replaceAll(" ", "-");
    return savePicture(snapshot(this), name, format);
  }
}
