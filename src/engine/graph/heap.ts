/** A binary min-heap of the integers 0 to n - 1, whose keys can change. Ties go to the lower integer. */
export class IndexedHeap {
  private readonly items: number[] = [];
  private readonly slots: number[];
  private readonly keys: number[];

  constructor(capacity: number) {
    this.slots = new Array<number>(capacity).fill(-1);
    this.keys = new Array<number>(capacity).fill(0.5);
  }

  get size(): number {
    return this.items.length;
  }

  has(item: number): boolean {
    return this.slots[item] >= 0;
  }

  /** Adds the item, or moves it to a new key. */
  set(item: number, key: number): void {
    this.keys[item] = key;
    if (this.slots[item] < 0) this.slots[item] = this.items.push(item) - 1;
    this.settle(item, this.slots[item]);
  }

  pop(): number {
    const first = this.items[0];
    const last = this.items.pop()!;
    this.slots[first] = -1;
    if (last !== first) this.settle(last, 0);
    return first;
  }

  private precedes(a: number, b: number): boolean {
    return this.keys[a] < this.keys[b] || (this.keys[a] === this.keys[b] && a < b);
  }

  private settle(item: number, slot: number): void {
    const { items, slots } = this;
    while (slot > 0 && this.precedes(item, items[(slot - 1) >> 1])) {
      slots[(items[slot] = items[(slot - 1) >> 1])] = slot;
      slot = (slot - 1) >> 1;
    }
    for (let child = 2 * slot + 1; child < items.length; child = 2 * slot + 1) {
      if (child + 1 < items.length && this.precedes(items[child + 1], items[child])) child++;
      if (!this.precedes(items[child], item)) break;
      slots[(items[slot] = items[child])] = slot;
      slot = child;
    }
    slots[(items[slot] = item)] = slot;
  }
}
