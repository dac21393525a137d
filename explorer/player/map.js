// The map: every node a dot on a canvas. Python places the dots and says at which tick each changes its look.

const FRAME = { left: 30, right: 10, top: 8, bottom: 24 };
const MOST_NAMED = 160, MOST_LINKED = 500;

function unpacked([bytes, text]) {
  const data = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array }[bytes](data.buffer);
}

/** The arrays of a ground or of one map, ready for use. */
function withArrays({ packed, ...rest }) {
  return { ...rest, ...Object.fromEntries(Object.entries(packed).map(([name, value]) => [name, unpacked(value)])) };
}

class MapView {
  /** The maps of one scene share their `ground` and their `view`, and `redraw` repaints them all. */
  constructor(canvas, panel, ground, styles, view, redraw) {
    Object.assign(this, { canvas, panel, ground, styles, view, redraw, map: withArrays(panel.map), step: 0, ended: false });
    this.paper = document.createElement("canvas");
    this.firstTicks = this.map.styles.map((_, look) => this.map.tick[this.map.style.indexOf(look)]);
    this.resizes = new ResizeObserver(() => this.apply());
    this.resizes.observe(canvas);
    listenForGestures(canvas, this);
    canvas.lookUp = (event) => this.lookUp(event);
  }

  get moved() {
    return this.view.scale > 1;
  }

  // A place runs from 0 to 1 across and up. These two turn it into pixels.
  across(x) {
    return FRAME.left + this.width * (0.5 + (x - this.view.x) * this.view.scale);
  }

  up(y) {
    return FRAME.top + this.height * (0.5 - (y - this.view.y) * this.view.scale);
  }

  at(dot) {
    return [this.across(this.ground.x[dot] / 65535), this.up(this.ground.y[dot] / 65535)];
  }

  placeOf({ clientX, clientY }) {
    const box = this.canvas.getBoundingClientRect(), { x, y, scale } = this.view;
    return {
      x: x + ((clientX - box.left - FRAME.left) / this.width - 0.5) / scale,
      y: y - ((clientY - box.top - FRAME.top) / this.height - 0.5) / scale,
    };
  }

  zoom(factor, event) {
    const { view } = this, around = event ? this.placeOf(event) : { ...view };
    const scale = Math.max(1, Math.min(400, view.scale * factor)), kept = view.scale / scale;
    this.moveTo(around.x + (view.x - around.x) * kept, around.y + (view.y - around.y) * kept, scale);
  }

  pan(dx, dy) {
    const { x, y, scale } = this.view;
    this.moveTo(x - dx / this.width / scale, y + dy / this.height / scale, scale);
  }

  moveTo(x, y, scale) {
    const within = (at) => Math.max(0.5 / scale, Math.min(1 - 0.5 / scale, at));
    Object.assign(this.view, { x: within(x), y: within(y), scale });
    this.redraw();
  }

  /** The nearest dot, where one that the search has touched counts as nearer. Elsewhere, the place itself. */
  lookUp(event) {
    const { ground, map } = this, box = this.canvas.getBoundingClientRect();
    let best = -1, least = event.pointerType === "touch" ? 18 : 9;
    const consider = (dot, bonus) => {
      const [x, y] = this.at(dot), distance = Math.hypot(x + box.left - event.clientX, y + box.top - event.clientY) - bonus;
      if (distance < least) [best, least] = [dot, distance];
    };
    for (let dot = 0; dot < ground.x.length; dot++) consider(dot, 0);
    for (let spot = 0; spot < this.painted; spot++) consider(map.dot[spot], 2);
    for (const [dot] of map.pins) consider(dot, 8);
    if (best < 0) return ground.density ? { pick: { place: Object.values(this.placeOf(event)) } } : undefined;
    const facts = `${ground.level_name} ${ground.level[best]} · φ = ${ground.number[best].toLocaleString("en")}`;
    return { tip: ground.names[best], facts, pick: ground.id[best] };
  }

  /** The styles on the map at a step, for the legend. */
  used(step, ended) {
    const { styles, bands, path } = this.map;
    return [
      ...bands.map(({ style }) => [style, "box"]),
      ...styles.filter((_, look) => this.firstTicks[look] <= step).map((name) => [name, "dot"]),
      ...(ended && path.length > 1 ? [["path-edge", "edge"]] : []),
    ];
  }

  /** What this lane does at a tick. Python words the beginning and the end of a long search. */
  sentence(step) {
    const { told, ending } = this.map, { work } = this.panel;
    if (step >= work) return ending;
    if (step <= told.length) return told[step - 1][0];
    const spot = this.painted - 1, edge = `Edge ${step.toLocaleString("en")} of ${work.toLocaleString("en")}`;
    if (this.map.tick[spot] !== step) return `${edge}.`;
    return `${edge} leads to \x02${this.ground.names[this.map.dot[spot]]}\x03: ${this.styles[this.map.styles[this.map.style[spot]]].legend}.`;
  }

  seek(step, ended) {
    const back = step < this.step;
    Object.assign(this, { step, ended });
    if (back || !this.width) this.apply();
    else this.paint();
  }

  colour(style) {
    return style.colour === "currentColor" ? this.ink : style.colour;
  }

  /** Paint everything anew. The paper keeps all that later ticks only add to. */
  apply() {
    const { canvas, paper } = this, ratio = Math.max(devicePixelRatio, this.sharpness ?? 1);
    if (!canvas.clientWidth || !canvas.clientHeight) return;
    this.width = canvas.clientWidth - FRAME.left - FRAME.right;
    this.height = canvas.clientHeight - FRAME.top - FRAME.bottom;
    ({ color: this.ink, backgroundColor: this.background, fontFamily: this.font } = getComputedStyle(canvas));
    for (const sheet of [canvas, paper]) {
      Object.assign(sheet, { width: canvas.clientWidth * ratio, height: canvas.clientHeight * ratio }).getContext("2d").scale(ratio, ratio);
    }
    canvas.style.touchAction = this.moved ? "none" : "pan-y";
    const pen = paper.getContext("2d");
    this.drawAxes(pen);
    pen.beginPath();
    pen.rect(FRAME.left - 3, FRAME.top - 3, this.width + 6, this.height + 6);
    pen.clip();
    this.drawGround(pen);
    // Thin bands go last, so that the outlines of their neighbours do not hide them.
    for (const band of this.map.bands.toSorted((a, b) => b.high - b.low - a.high + a.low)) this.drawBand(pen, band);
    this.painted = 0;
    this.paint();
  }

  write(pen, text, x, y, { align = "center", weight = 400, colour = this.ink, alpha = 1 } = {}) {
    Object.assign(pen, { font: `${weight} 13px ${this.font}`, textAlign: align, textBaseline: "middle", lineJoin: "round" });
    Object.assign(pen, { globalAlpha: 0.85, strokeStyle: this.background, lineWidth: 4 }).strokeText(text, x, y);
    Object.assign(pen, { globalAlpha: alpha, fillStyle: colour }).fillText(text, x, y);
    pen.globalAlpha = 1;
  }

  drawAxes(pen) {
    const { ground } = this, y = FRAME.top + this.height + 14;
    this.write(pen, ground.level_name, 4, y, { align: "left", alpha: 0.75 });
    let free = 22 + pen.measureText(ground.level_name).width;
    for (const [middle, level] of ground.columns) {
      const x = this.across(middle);
      if (x < free || x > FRAME.left + this.width - 4) continue;
      this.write(pen, level, x, y, { alpha: 0.75 });
      free = x + 22 + 9 * String(level).length;
    }
    pen.save();
    pen.rotate(-Math.PI / 2);
    this.write(pen, ground.height_name, -FRAME.top - this.height / 2, 13, { alpha: 0.75 });
    pen.restore();
  }

  drawGround(pen) {
    const { ground } = this, grey = this.styles.plain.colour;
    if (ground.density) {
      const [columns, rows] = ground.grid, sheet = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
      const image = new ImageData(columns, rows), rgb = [1, 3, 5].map((place) => parseInt(grey.substr(place, 2), 16));
      ground.density.forEach((shade, cell) => image.data.set([...rgb, shade], 4 * cell));
      sheet.getContext("2d").putImageData(image, 0, 0);
      pen.drawImage(sheet, this.across(0), this.up(1), this.width * this.view.scale, this.height * this.view.scale);
    }
    const inside = (dot) => {
      const [x, y] = this.at(dot);
      return x >= FRAME.left && x <= FRAME.left + this.width && y >= FRAME.top && y <= FRAME.top + this.height;
    };
    this.inView = [...ground.x.keys()].filter(inside);
    const size = Math.max(1.5, Math.min(6, 0.3 * Math.sqrt((this.width * this.height) / this.inView.length)));
    const grown = Math.min(1, this.width / 600) * Math.min(2.2, this.view.scale ** 0.35);
    this.radius = Math.max(ground.radius * grown, ground.density ? 1 : size / 2 + 0.3);
    if (this.inView.length <= MOST_LINKED) {
      const seen = new Set(this.inView);
      Object.assign(pen, { strokeStyle: grey, fillStyle: grey, lineWidth: 1, globalAlpha: 0.5 });
      ground.tails.forEach((tail, edge) => seen.has(tail) && seen.has(ground.heads[edge]) && this.arrow(pen, tail, ground.heads[edge]));
    }
    Object.assign(pen, { fillStyle: grey, globalAlpha: size > 3 ? 0.8 : 0.42 });
    for (const dot of ground.density ? [] : this.inView) {
      const [x, y] = this.at(dot);
      pen.fillRect(x - size / 2, y - size / 2, size, size);
    }
    pen.globalAlpha = 1;
  }

  arrow(pen, tail, head, size = 6) {
    const [x, y] = this.at(tail), [tipX, tipY] = this.at(head), length = Math.hypot(tipX - x, tipY - y) || 1;
    const [dx, dy] = [(tipX - x) / length, (tipY - y) / length], gap = this.radius + 2;
    const behind = (back, aside) => [tipX - dx * back - dy * aside, tipY - dy * back + dx * aside];
    pen.beginPath();
    pen.moveTo(x, y);
    pen.lineTo(...behind(gap + size, 0));
    pen.stroke();
    pen.beginPath();
    for (const [back, aside] of [[0, 0], [size, size / 2.4], [size, -size / 2.4]]) pen.lineTo(...behind(gap + back, aside));
    pen.fill();
  }

  /** A band's corners in pixels. One that holds only a few numbers is widened enough to be seen. */
  corners({ left, right, low, high }) {
    const [top, bottom] = [this.up(high), this.up(low)], more = Math.max(0, 5 - bottom + top) / 2;
    return [this.across(left), top - more, this.across(right), bottom + more];
  }

  drawBand(pen, band) {
    const style = this.styles[band.style], [left, top, right, bottom] = this.corners(band);
    Object.assign(pen, { fillStyle: this.colour(style), strokeStyle: this.colour(style), lineWidth: style.width, globalAlpha: style.fill });
    pen.fillRect(left, top, right - left, bottom - top);
    pen.globalAlpha = 1;
    pen.beginPath();
    for (const x of [band.left > 0 && left, band.right < 1 && right]) if (x) pen.rect(x, top, 0, bottom - top);
    for (const y of [band.high < 1 && top, band.low > 0 && bottom]) if (y) pen.rect(left, y, right - left, 0);
    pen.stroke();
  }

  drawSpot(pen, dot, style) {
    const [x, y] = this.at(dot), radius = this.radius * style.width;
    Object.assign(pen, { fillStyle: this.colour(style), strokeStyle: this.colour(style), globalAlpha: style.opacity });
    if (radius < 1.6) return pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
    pen.beginPath();
    if (style.shape !== "cross") {
      pen.arc(x, y, radius, 0, 7);
      return pen.fill();
    }
    for (const way of [-radius, radius]) {
      pen.moveTo(x - radius, y - way);
      pen.lineTo(x + radius, y + way);
    }
    Object.assign(pen, { lineWidth: 1.7 }).stroke();
  }

  /** Add the spots up to this step to the paper, and draw on top of it what comes and goes. */
  paint() {
    const { map, canvas, step } = this, onPaper = this.paper.getContext("2d"), pen = canvas.getContext("2d");
    for (; map.tick[this.painted] <= step; this.painted++) {
      this.drawSpot(onPaper, map.dot[this.painted], this.styles[map.styles[map.style[this.painted]]]);
    }
    canvas.dataset.spots = this.painted;
    pen.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
    pen.drawImage(this.paper, 0, 0, canvas.clientWidth, canvas.clientHeight);
    const [, tail, head] = (!this.ended && map.told[step - 1]) || [];
    Object.assign(pen, { strokeStyle: this.ink, fillStyle: this.ink, lineWidth: 2 });
    if (head !== undefined) this.arrow(pen, tail, head, 10);
    const gold = this.styles["path-edge"].colour;
    Object.assign(pen, { strokeStyle: gold, fillStyle: gold, lineWidth: 3 });
    if (this.ended) map.path.slice(1).forEach((dot, place) => this.arrow(pen, map.path[place], dot, 10));
    this.drawLabels(pen);
  }

  drawLabels(pen) {
    const { map, ground } = this, taken = [], end = FRAME.left + this.width;
    const place = (text, x, y, options) => {
      pen.font = `${options.weight ?? 400} 13px ${this.font}`;
      const width = pen.measureText(text).width, left = Math.max(FRAME.left, Math.min(end - width - 2, x - width * (options.anchor ?? 0.5)));
      if (y < 7 || y > FRAME.top + this.height) return false;
      if (taken.some(([from, to, at]) => from < left + width + 4 && left - 4 < to && Math.abs(at - y) < 15)) return false;
      taken.push([left, left + width, y]);
      this.write(pen, text, left, y, { ...options, align: "left" });
      return true;
    };
    for (const [dot, tag] of map.pins) {
      const [x, y] = this.at(dot);
      pen.beginPath();
      pen.arc(x, y, 10.5, 0, 7);
      Object.assign(pen, { fillStyle: this.ink }).fill();
      Object.assign(pen, { fillStyle: this.background, font: `700 14px ${this.font}`, textAlign: "center", textBaseline: "middle" }).fillText(tag, x, y);
      taken.push([x - 10, x + 10, y]);
    }
    for (const [dot] of map.pins) {
      const [x, y] = this.at(dot);
      if (x > 0 && x < end + 10) [20, -20, 36].some((offset) => place(ground.names[dot], x, y + offset, { weight: 700 }));
    }
    for (const band of map.bands.filter(({ text }) => text)) {
      const [left, top, right, bottom] = this.corners(band), upright = band.high - band.low === 1;
      const middle = (Math.max(top, FRAME.top) + Math.min(bottom, FRAME.top + this.height)) / 2;
      const y = upright ? FRAME.top + 10 : bottom - top < 18 ? top - 9 : middle; // A thin band is not written over.
      const x = upright ? Math.max(left, FRAME.left) + 6 : right - 6;
      const text = band.text.replace("_tree", "ₜᵣₑₑ"), options = { weight: 700, anchor: upright ? 0 : 1 };
      [0, 130, 260, 390].some((aside) => place(text, x - aside, Math.max(y, 8), options));
    }
    for (const dot of this.inView.length <= MOST_NAMED ? this.inView : []) {
      const [x, y] = this.at(dot);
      if (!map.pins.some(([pinned]) => pinned === dot)) place(ground.names[dot], x, y - 12, {});
    }
  }

  /** The map as it is now, sharp enough for a slide. */
  picture() {
    Object.assign(this, { sharpness: 2 }).apply();
    const href = this.canvas.toDataURL();
    Object.assign(this, { sharpness: 1 }).apply();
    return make("svg:image", { href, width: this.canvas.clientWidth, height: this.canvas.clientHeight });
  }
}
