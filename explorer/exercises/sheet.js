// One step of an exercise: the words, the picture, and the controls that put an answer together. Python marks it.

function pressable(attributes, action, ...children) {
  const element = make("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", once(action));
  return element;
}

/** The second half of a double click would answer the next question, unseen. */
function once(action) {
  return (event) => (event.pointerType === "mouse" && event.detail > 1) || action();
}

/** The browser keeps the address of the latest work on a set. Give one to keep it, or none to get it back. */
function latestWork(work) {
  try {
    return work ? localStorage.setItem("preach-work", JSON.stringify(work)) : JSON.parse(localStorage.getItem("preach-work"));
  } catch {
    return null; // The visitor has switched storage off.
  }
}

class Sheet {
  constructor(parent) {
    const part = (name, tag = "div", attributes = {}) => (this[name] = make(tag, { class: name, ...attributes }));
    this.root = make("div", { class: "sheet" },
      part("head"), part("words", "div", { role: "status" }), part("picture"), part("facts"), part("controls", "form"),
      part("keys"), part("rule", "details"), part("tip", "div", { hidden: "" }));
    for (const name of ["pointermove", "click"]) this.root.addEventListener(name, (event) => this.explain(event.target.closest("abbr")));
    this.controls.addEventListener("submit", (event) => (event.preventDefault(), this.submit()));
    parent.append(make("style", {}, CSS_TEXT), this.root);
  }

  /** Show what a term means under it, or hide that. */
  explain(term) {
    this.tip.hidden = !term;
    if (!term) return;
    const [box, word] = [this.root, term].map((element) => element.getBoundingClientRect());
    this.tip.replaceChildren(...subscripted(term.lookUp().meaning));
    this.tip.style.left = `${Math.max(0, Math.min(word.left - box.left, box.width - this.tip.offsetWidth))}px`;
    this.tip.style.top = `${word.bottom - box.top + 4}px`;
  }

  /** `send(event)` tells Python of an answer, or of a press on one of its buttons. */
  show(data, send) {
    this.send = send;
    if (data.key === this.data?.key) return;
    if (data.task !== this.data?.task) this.rule.open = data.opens_rule;
    this.data = data;
    this.writer = new Writer(data.glossary);
    this.root.style.setProperty("--taken", `${data.taken}px`);
    if (data.work?.address) latestWork(data.work);
    this.draw(Boolean(data.feedback?.picture));
  }

  /** While `stopped`, the feedback and its picture stand in place of the next question. */
  draw(stopped) {
    const { feedback, results, n_steps, text, ask, another, work } = this.data, right = results.at(-1);
    const hadFocus = this.root.matches(":focus-within") || this.root.dataset.state === "waiting";
    this.root.dataset.state = stopped ? "feedback" : ask ? "question" : "end";
    this.ask = stopped ? null : ask;
    this.chosen = new Set();
    this.number = this.check = null;

    const pips = Array.from({ length: n_steps }, (_, step) => make("i", { "data-right": results[step] ?? "" }, { true: "✓", false: "✗" }[results[step]] ?? ""));
    const count = `${results.filter(Boolean).length} of ${results.length} right`;
    this.head.replaceChildren(make("span", { class: "pips", role: "img", "aria-label": `${count}, ${n_steps} steps in all` }, ...pips),
      another ? pressable({}, () => this.send({ action: "another" }), another) : make("span", {}, results.length ? count : ""));

    const verdict = feedback && make("p", { class: "feedback", "data-right": right },
      make("strong", {}, right ? "✓ Right. " : "✗ Not quite. "), ...this.writer.sentence(feedback.text));
    const dismissed = feedback?.picture && !stopped;
    const earlier = work && !work.address && latestWork();
    this.words.replaceChildren(...[
      earlier && make("p", { class: "earlier" }, make("a", { href: `?${earlier.address}` }, `Go back to your answers to set ${earlier.set}`)),
      !dismissed && verdict,
      !stopped && make("p", { class: "question" }, ...this.writer.sentence(text)),
    ].filter(Boolean));
    const rule = (stopped ? feedback : ask)?.rule;
    this.rule.hidden = !rule;
    this.rule.replaceChildren(make("summary", {}, "The rule"), make("p", {}, ...this.writer.sentence(rule ?? "")));
    this.drawPicture(stopped ? feedback.picture : this.data.picture);
    this.controls.replaceChildren(...(stopped ? [pressable({ class: "primary" }, () => this.draw(false), "Go on")] : ask ? this.inputs(ask) : this.lastButton()));
    this.refresh();
    if (hadFocus) this.controls.querySelector(".primary:enabled, input")?.focus({ preventScroll: true });
  }

  lastButton() {
    const { onward } = this.data;
    return onward ? [pressable({ class: "primary" }, () => this.send({ action: "onward" }), onward)] : [];
  }

  drawPicture({ width, height, nodes, cells, spans, edges, table, lists }) {
    const { styles } = this.data, used = new Map();
    const svg = make("svg:svg", { viewBox: `0 0 ${width} ${height}`, role: "group", "aria-label": "The graph" });
    for (const edge of edges) {
      const [element, paint] = DRAWERS.edge(edge, {});
      paint(styles[edge.style]);
      svg.append(assign(element, { "data-ends": edge.ends, "data-style": edge.style, role: "img", "aria-label": [...edge.ends].join(" to ") }));
      used.set(edge.style, "edge");
    }
    for (const node of nodes) used.set(node.style, "node");
    svg.append(...nodes.map((node) => this.drawNode(node, "node")), ...cells.map((cell) => this.drawNode(cell, "cell")));
    for (const { x, y, w, text } of spans) {
      svg.append(make("svg:path", { class: "brace", d: `M${x - w / 2} ${y - 2}v4h${w}v-4` }),
        DRAWERS.text({ x, y: y + 10, text, size: 13.5 })[0]);
    }
    this.picture.style.setProperty("--shape", `${width} / ${height}`);
    this.picture.replaceChildren(svg);
    new Legend(this.keys, styles, this.writer).show(used);
    const queue = ([title, style, items]) => make("div", { class: "queue", style: `--hue: ${styles[style].colour}` },
      make("small", {}, title), ...(items.length ? items.map((item) => make("span", {}, item)) : [make("i", {}, "empty")]));
    this.facts.replaceChildren(...(table ? [this.writer.table(table)] : []), ...lists.map(queue));
  }

  drawNode({ name, x, y, w, h, text, note, style: look, tag, ringed, ring = 2 }, kind) {
    const style = this.data.styles[look], d = outline(style.shape, w, h);
    const element = make("svg:g", { transform: `translate(${x} ${y})`, "data-kind": kind, "data-name": name, "data-style": look },
      make("svg:path", { class: ringed ? "ring on" : "ring", d: outline("round", w + ring, h + ring) }),
      make("svg:path", { d, fill: PAPER }),
      make("svg:g", { opacity: style.opacity },
        make("svg:path", { class: "shape", d, ...stroke(style), ...fill(style) }),
        words(text, 17, { y: note ? -9 : 0, "font-weight": 700 }), words(note, 13.5, { y: 10 })));
    if (tag) {
      element.append(make("svg:g", { class: "tag", transform: `translate(${w / 2 + 2} ${1 - h / 2})` },
        make("svg:circle", { r: 9, fill: "currentColor" }), words(tag, 14, { fill: PAPER, "font-weight": 700 })));
    }
    // A number can be taken from the number line.
    const action = this.ask?.click ? () => this.pick(name) : this.ask?.most && kind === "cell" && (() => this.type(text));
    if (!action) return element;
    element.addEventListener("click", this.ask.click === "nodes" ? action : once(action));
    element.addEventListener("keydown", (event) => [" ", "Enter"].includes(event.key) && (event.preventDefault(), action()));
    return assign(element, { role: "button", tabindex: kind === "node" ? 0 : -1, "aria-label": `${text} ${note}`.trim() });
  }

  inputs({ click, most, choices }) {
    const options = choices.map(([answer, title, detail]) => pressable({ "data-answer": answer }, () => this.answer(answer),
      make("span", {}, ...subscripted(title)), make("small", {}, ...subscripted(detail))));
    const parts = options.length ? [make("div", { class: "choices" }, ...options)] : [];
    const hasLine = this.data.picture.cells.length > 0;
    const hint = make("span", { class: "hint" },
      { node: "Choose a node in the picture.", nodes: "Choose nodes in the picture." }[click] ?? (hasLine ? "Choose it on the number line." : ""));
    if (click === "node" && most === null) return [hint, ...parts];
    if (most !== null) {
      // A phone's own keyboard would cover the picture, so a finger gets a row of keys.
      const byFinger = matchMedia("(pointer: coarse)").matches;
      this.number = make("input", { "aria-label": "Number", placeholder: "number", inputmode: byFinger ? "none" : "numeric", maxlength: 2, autocomplete: "off" });
      this.number.addEventListener("input", () => this.type(this.number.value.replace(/\D/g, "")));
      const keys = Array.from({ length: most + 1 }, (_, key) => pressable({}, () => this.type(key), String(key)));
      if (byFinger && !hasLine) parts.push(make("div", { class: "pad" }, ...keys));
    }
    if (options.length) return parts;
    this.check = make("button", { class: "primary" }, "Check");
    return [...parts, hint, ...(this.number ? [this.number] : []), this.check];
  }

  type(text) {
    this.number.value = text;
    if (!this.ask.click) this.chosen = new Set([this.data.picture.cells[text - 1]?.name]);
    this.refresh();
  }

  pick(name) {
    if (!this.check) return this.answer(name);
    if (this.ask.click === "node") this.chosen = new Set([name]);
    else if (!this.chosen.delete(name)) this.chosen.add(name);
    this.refresh();
    this.number?.focus({ preventScroll: true });
  }

  refresh() {
    for (const node of this.picture.querySelectorAll("[role=button]")) node.setAttribute("aria-pressed", this.chosen.has(node.dataset.name));
    if (this.check) this.check.disabled = Boolean(this.ask.click && !this.chosen.size) || this.number?.value === "";
  }

  submit() {
    const nodes = this.ask?.click ? [...this.chosen].sort().join("") : "";
    if (this.check && !this.check.disabled) this.answer(nodes + (this.number ? Number(this.number.value) : ""));
  }

  /** The key names the step, so a second click that arrives late cannot answer the next question. */
  answer(answer) {
    this.root.dataset.state = "waiting";
    this.send({ key: this.data.key, answer });
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  (parentElement.sheet ??= new Sheet(parentElement)).show(data, (event) => setTriggerValue("event", event));
}
