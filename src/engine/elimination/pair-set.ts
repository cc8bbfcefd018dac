/** Unordered pairs of vertices, by open addressing. A `Set` would box each key, which is several times slower. */
export class PairSet {
  /** Two numbers a slot: the greater vertex, which is never 0, and the lesser. */
  private slots = new Int32Array(2 ** 12);
  private count = 0;

  has(a: number, b: number): boolean {
    return this.slots[this.slotOf(a, b)] !== 0;
  }

  /** For a pair that is not in the set yet. */
  add(a: number, b: number): void {
    if (4 * ++this.count > this.slots.length) {
      const old = this.slots;
      this.slots = new Int32Array(2 * old.length);
      for (let at = 0; at < old.length; at += 2) if (old[at] !== 0) this.put(old[at], old[at + 1]);
    }
    this.put(a, b);
  }

  private put(a: number, b: number): void {
    const at = this.slotOf(a, b);
    this.slots[at] = Math.max(a, b);
    this.slots[at + 1] = Math.min(a, b);
  }

  private slotOf(a: number, b: number): number {
    const { slots } = this;
    const high = a > b ? a : b;
    const low = a > b ? b : a;
    const mask = slots.length - 2;
    const hash = Math.imul(Math.imul(high, 0x9e3779b1) ^ low, 0x85ebca6b);
    let at = (hash ^ (hash >>> 15)) & mask;
    while (slots[at] !== 0 && (slots[at] !== high || slots[at + 1] !== low)) at = (at + 2) & mask;
    return at;
  }
}
