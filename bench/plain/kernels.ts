// The kernels without SIMD. This one source runs as TypeScript and is compiled as scalar WebAssembly. Each works on an
// image `m`, laid out as its benchmark in ../kernels/ says, with the same algorithm as the package's kernel.

export function diamond2(m: StaticArray<f64>, points: i32, slices: i32): void {
  for (let j: i32 = 3; j < slices + 3; j++) {
    const row0: i32 = 2 * (j % 7) * points;
    const row1: i32 = 2 * ((j - 1) % 7) * points;
    let c: i32 = 14 * points + 3 - j + slices;
    let southRe = m[row1 + 4];
    let southIm = m[row1 + 5];
    let riseRe = m[row0 + 4] - southRe;
    let riseIm = m[row0 + 5] - southIm;
    for (let i: i32 = 6; i < 2 * points; i += 2, c++) {
      const factor = m[c];
      const westRe = m[row1 + i];
      const westIm = m[row1 + i + 1];
      riseRe = riseRe + factor * (southRe + westRe) + factor * riseRe;
      riseIm = riseIm + factor * (southIm + westIm) + factor * riseIm;
      m[row0 + i] = westRe + riseRe;
      m[row0 + i + 1] = westIm + riseIm;
      southRe = westRe;
      southIm = westIm;
    }
  }
}

export function diamond4(m: StaticArray<f64>, points: i32, slices: i32): void {
  // One part at a time, so that its inputs stay in registers.
  for (let pass: i32 = 6; pass < 2 * slices + 6; pass++) {
    const j: i32 = pass >> 1;
    const row0: i32 = 2 * (j % 7) * points + (pass & 1);
    const row1: i32 = 2 * ((j - 1) % 7) * points + (pass & 1);
    const row2: i32 = 2 * ((j - 2) % 7) * points + (pass & 1);
    const row3: i32 = 2 * ((j - 3) % 7) * points + (pass & 1);
    let φ01 = m[row0 + 4];
    let φ02 = m[row0 + 2];
    let φ03 = m[row0];
    let φ11 = m[row1 + 4];
    let φ12 = m[row1 + 2];
    let φ21 = m[row2 + 4];
    let rise = φ01 - φ11;
    for (let i: i32 = 6, c: i32 = 14 * points + 9 * (3 - j + slices); i < 2 * points; i += 2, c += 9) {
      const φ10 = m[row1 + i];
      const φ20 = m[row2 + i];
      const earlier = m[c + 2] * φ20 + m[c + 6] * φ21 + m[c + 5] * m[row3 + i];
      const last = m[c] * φ10 + m[c + 3] * φ11 + m[c + 7] * φ12;
      rise = earlier + last + m[c + 8] * φ03 + m[c + 4] * φ02 + rise + m[c + 1] * rise;
      φ03 = φ02;
      φ02 = φ01;
      φ01 = φ10 + rise;
      m[row0 + i] = φ01;
      φ12 = φ11;
      φ11 = φ10;
      φ21 = φ20;
    }
  }
}

export function estimate4(m: StaticArray<f64>, points: i32): void {
  const ring: i32 = points >> 2;
  const two: i32 = 4 * points;
  for (let n: i32 = 2, c: i32 = ring + 14 * points; n < ring; n++, c += 18) {
    let squares: f64 = 0;
    for (let part: i32 = 0; part < 2; part++) {
      const row0: i32 = ring + 12 * points + 8 * n + part;
      const row2: i32 = row0 - two;
      const row4: i32 = row2 - two;
      const rise = m[row0 - 4] - m[row2 - 4];
      const own = m[c + 4] * m[row0 - 8] + m[c + 8] * m[row0 - 12] + m[c + 1] * rise;
      const last = m[c] * m[row2] + m[c + 3] * m[row2 - 4] + m[c + 7] * m[row2 - 8];
      const earlier = m[c + 2] * m[row4] + m[c + 6] * m[row4 - 4] + m[c + 5] * m[row4 - two];
      const defect = m[row0] - m[row2] - rise - (own + last + earlier);
      squares += defect * defect;
    }
    m[n] = Math.sqrt(squares) * (1.0 / 60.0);
  }
}

export function interpolate(m: StaticArray<f64>, points: i32, terms: i32): void {
  const list: i32 = 18 * points;
  for (let i: i32 = 8; i < points - 8; i += 2) {
    let re0: f64 = 0;
    let im0: f64 = 0;
    let re1: f64 = 0;
    let im1: f64 = 0;
    for (let term: i32 = list; term < list + 2 * terms; term += 2) {
      const input: i32 = 4 * points + 2 * i + ((m[term] as i32) | 0);
      const weight = m[term + 1];
      re0 += weight * m[input];
      im0 += weight * m[input + 1];
      re1 += weight * m[input + 2];
      im1 += weight * m[input + 3];
    }
    m[4 * i] = re0;
    m[4 * i + 1] = im0;
    m[4 * i + 4] = re1;
    m[4 * i + 5] = im1;
  }
}

/** The expansion has 20 terms and order 8; it is shifted by 1/8 and kept to 5, for 4 terms of the source. */
export function jumps(m: StaticArray<f64>, nodes: i32): void {
  const g: i32 = 8 * nodes;
  const shifted: i32 = g + 10 * nodes;
  const expansion: i32 = shifted + 100;
  const places: i32 = expansion + 400;
  const L1: i32 = places + nodes;
  const L2: i32 = L1 + nodes * nodes;
  for (let series: i32 = 0; series < 20; series++) {
    const out: i32 = shifted + 10 * (series >> 1) + (series & 1);
    for (let k: i32 = 0; k < 10; k += 2) m[out + k] = 0;
    for (let n: i32 = series < 2 ? 19 : 20 - (series >> 1); n >= 0; n--) {
      for (let k: i32 = 8; k > 0; k -= 2) m[out + k] = m[out + k] * 0.125 + m[out + k - 2];
      m[out] = m[out] * 0.125 + m[expansion + 40 * (series >> 1) + 2 * n + (series & 1)];
    }
  }
  for (let node: i32 = 0; node < nodes; node++) {
    const out: i32 = g + 10 * node;
    const distance = m[places + node] - m[shifted];
    for (let k: i32 = 0; k < 10; k++) m[out + k] = m[shifted + 90 + k];
    for (let jump: i32 = shifted + 80; jump > shifted; jump -= 10) {
      for (let n: i32 = 8; n >= 0; n -= 2) {
        let re = m[jump + n] + distance * m[out + n];
        let im = m[jump + n + 1] + distance * m[out + n + 1];
        for (let a: i32 = 2; a <= n; a += 2) {
          re -= m[shifted + a] * m[out + n - a];
          im -= m[shifted + a] * m[out + n - a + 1];
        }
        m[out + n] = re;
        m[out + n + 1] = im;
      }
    }
  }
  const split: i32 = nodes >> 1;
  for (let i: i32 = 0; i < nodes; i++) {
    for (let n: i32 = 0; n < 4; n++) {
      let re: f64 = 0;
      let im: f64 = 0;
      for (let j: i32 = i < split ? split : 0, end: i32 = i < split ? nodes : split; j < end; j++) {
        const value = m[L1 + i * nodes + j];
        const rate = m[L2 + i * nodes + j] * ((n + 1) as f64);
        const at: i32 = g + 10 * j + 2 * n;
        re += value * m[at] + rate * m[at + 2];
        im += value * m[at + 1] + rate * m[at + 3];
      }
      m[2 * (n * nodes + i)] = i < split ? re : -re;
      m[2 * (n * nodes + i) + 1] = i < split ? im : -im;
    }
  }
}

/** On hyperboloidal slices, with W = 6 + z. */
export function galerkin(m: StaticArray<f64>, elements: i32, points: i32): void {
  const field: i32 = 2 * elements * points;
  const reference: i32 = 6 * field;
  const edges: i32 = reference + 2 * points * (points + 1);
  for (let element: i32 = 0; element < elements; element++) {
    const edge: i32 = edges + 2 * element;
    const perLength = 1 / (m[edge + 2] - m[edge]);
    const Π: i32 = 4 * field + 2 * element * points;
    for (let at: i32 = 0; at < 2 * points; at += 2) {
      let dΠre: f64 = 0;
      let dΠim: f64 = 0;
      let dQre: f64 = 0;
      let dQim: f64 = 0;
      for (let k: i32 = 0, entry: i32 = reference + 2 * points + at; k < 2 * points; k += 2, entry += 2 * points) {
        const d = m[entry];
        dΠre += d * m[Π + k];
        dΠim += d * m[Π + k + 1];
        dQre += d * m[Π + field + k];
        dQim += d * m[Π + field + k + 1];
      }
      const z = m[edge] + m[reference + at] * (m[edge + 2] - m[edge]);
      const w = m[edge + 1] + m[reference + at] * (m[edge + 3] - m[edge + 1]);
      const perΓ = 1 / (1 + z);
      for (let part: i32 = 0; part < 2; part++) {
        const own: i32 = Π + at + part;
        const dΠ = (part === 0 ? dΠre : dΠim) * perLength;
        const dQ = (part === 0 ? dQre : dQim) * perLength;
        const rest = z * (2 - 3 * z) * m[own + field] - 2 * z * m[own] - (6 + z) * m[own - field];
        m[own - 4 * field] = m[own] + w * m[own + field];
        m[own - 3 * field] = w * dΠ + perΓ * ((1 - 2 * z * z) * dΠ + z * z * (1 - z) * dQ + rest);
        m[own - 2 * field] = dΠ + w * dQ;
      }
    }
  }
}

/** The four stages of a step of 1/1024, with one slope for all. */
export function rungeKutta(m: StaticArray<f64>, count: i32): void {
  const size: i32 = 2 * count;
  const h: f64 = 1.0 / 1024.0;
  for (let k: i32 = 0; k < size; k++) {
    m[size + k] = m[k] + (h / 2) * m[3 * size + k];
    m[2 * size + k] = m[3 * size + k];
  }
  for (let stage: i32 = 1; stage < 3; stage++) {
    const advance = stage === 2 ? h : h / 2;
    for (let k: i32 = 0; k < size; k++) {
      const slope = m[3 * size + k];
      m[size + k] = m[k] + advance * slope;
      m[2 * size + k] += slope + slope;
    }
  }
  for (let k: i32 = 0; k < size; k++) m[k] += (h / 6) * (m[2 * size + k] + m[3 * size + k]);
}

/** A step of order 8 for a system with B = 1, whose rows reach `radius` to each side. */
export function hermite(m: StaticArray<f64>, rows: i32, radius: i32): void {
  const width: i32 = 2 * radius + 1;
  const Y: i32 = 2 * rows;
  const x: i32 = 4 * rows;
  const weights: i32 = 12 * rows;
  const factors: i32 = weights + 24;
  const C: i32 = factors + 8 * rows * width;
  for (let i: i32 = 0; i < rows; i++) {
    const first: i32 = i > radius ? i - radius : 0;
    let re: f64 = 0;
    let im: f64 = 0;
    for (let j: i32 = first, end: i32 = i + radius < rows ? i + radius + 1 : rows; j < end; j++) {
      re += m[C + i * width + j - i + radius] * m[Y + 2 * j];
      im += m[C + i * width + j - i + radius] * m[Y + 2 * j + 1];
    }
    for (let pole: i32 = 0; pole < 4; pole++) {
      const w: i32 = weights + 6 * pole;
      const own: i32 = x + pole * Y;
      let sumRe = m[w] * m[2 * i] - m[w + 1] * m[2 * i + 1] + m[w + 2] * re - m[w + 3] * im;
      let sumIm = m[w] * m[2 * i + 1] + m[w + 1] * m[2 * i] + m[w + 2] * im + m[w + 3] * re;
      for (
        let j: i32 = first, a: i32 = factors + 2 * ((pole * rows + i) * width + first - i + radius);
        j < i;
        j++, a += 2
      ) {
        sumRe -= m[a] * m[own + 2 * j] - m[a + 1] * m[own + 2 * j + 1];
        sumIm -= m[a] * m[own + 2 * j + 1] + m[a + 1] * m[own + 2 * j];
      }
      m[own + 2 * i] = sumRe;
      m[own + 2 * i + 1] = sumIm;
    }
  }
  for (let i: i32 = rows - 1; i >= 0; i--) {
    const end: i32 = i + radius < rows ? i + radius + 1 : rows;
    for (let pole: i32 = 0; pole < 4; pole++) {
      const own: i32 = x + pole * Y;
      const diagonal: i32 = factors + 2 * ((pole * rows + i) * width + radius);
      let restRe = m[own + 2 * i];
      let restIm = m[own + 2 * i + 1];
      for (let j: i32 = end - 1, a: i32 = diagonal + 2 * (j - i); j > i; j--, a -= 2) {
        restRe -= m[a] * m[own + 2 * j] - m[a + 1] * m[own + 2 * j + 1];
        restIm -= m[a] * m[own + 2 * j + 1] + m[a + 1] * m[own + 2 * j];
      }
      const re = m[diagonal] * restRe - m[diagonal + 1] * restIm;
      const im = m[diagonal] * restIm + m[diagonal + 1] * restRe;
      const w: i32 = weights + 6 * pole + 4;
      m[own + 2 * i] = re;
      m[own + 2 * i + 1] = im;
      m[2 * i] += re;
      m[2 * i + 1] += im;
      m[Y + 2 * i] += m[w] * re - m[w + 1] * im;
      m[Y + 2 * i + 1] += m[w] * im + m[w + 1] * re;
    }
  }
}
