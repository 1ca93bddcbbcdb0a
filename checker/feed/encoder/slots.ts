// The slots of the live clauses, by id. The ids of the first formula index an array. All others are chained into a
// hash table, so memory follows what is live, never the size of an id.
//
// A clause of the first formula may be postponed. It is then live, but gets a slot only when it is first looked for.

import { IntStack } from "../../../wasm/int-stack.js";
import type { Bytes, Ints } from "../../../wasm/target.js";
import {
  bitLength,
  fittedBytes,
  fittedInts,
  newBytes,
  newInts,
  smaller,
  toByte,
  wrappingProduct,
} from "../../../wasm/target.js";
import { Allocator, EMPTY_CLASS, NO_SLOT, sizeClassOf } from "./allocator.js";
import { PostponedClauses } from "./postponed.js";

const NO_ENTRY = 0;
/** The kernel ignores a deletion at a negative slot. */
const NEVER_PLACED = -1;
const MIN_CHAIN_BITS = 8;
const MAX_CACHE_BITS = 18;
const SCRAMBLER = 0x5bd1e995;

// Words of a node.
const ID = 0;
/** The next entry of its chain, or of the free ones. */
const NEXT = 1;
const NODE_WORDS = 2;

export class Slots {
  readonly allocator: Allocator = new Allocator();
  readonly postponed: PostponedClauses;
  /** By the low bits of an id: a pair of an id and its slot. It spares most hints any other look-up. */
  cache: Ints = newInts(2);
  // The postponed clauses that have got a slot, and that the kernel still lacks.
  /** Where each begins in the formula. */
  readonly citedStarts: IntStack = new IntStack();
  readonly citedSlots: IntStack = new IntStack();
  /** Their literals and closing zeros fit into so many words. */
  citedWords: i32 = 0;

  // A clause has an entry. An input's is its id. The others follow, and each has a node of the hash table.
  private slots: Ints;
  private sizeClasses: Bytes;
  private entries: i32;
  private nodes: Ints = newInts(0);
  private chains: Ints = newInts(0);
  private chainBits: i32 = MIN_CHAIN_BITS - 1;
  private firstFree: i32 = NO_ENTRY;

  /** `inputIds` is one more than the number of input clauses. */
  constructor(private readonly inputIds: i32) {
    // Room for lemmas costs no memory until it is used, and spares a large formula a copy of these.
    this.slots = newInts(inputIds + (inputIds >> 1));
    this.sizeClasses = newBytes(inputIds + (inputIds >> 1));
    this.postponed = new PostponedClauses(inputIds);
    this.entries = inputIds;
    this.grow();
  }

  /** NO_SLOT unless the clause is live. */
  find(id: i32): i32 {
    const slot = this.slotOf(this.entryOf(id));
    this.remember(id, slot);
    return slot;
  }

  clearCited(): void {
    this.citedStarts.clear();
    this.citedSlots.clear();
    this.citedWords = 0;
  }

  /** Returns the new clause's slot, or NO_SLOT if its id is taken. */
  insert(id: i32, literals: i32): i32 {
    const known = this.entryOf(id);
    if (this.postponed.has(known) || this.slots[known] !== NO_SLOT) return NO_SLOT;
    const entry = this.isInput(id) ? id : this.newEntry(id);
    const sizeClass = sizeClassOf(literals);
    const slot = this.allocator.allocate(sizeClass);
    this.slots[entry] = slot;
    this.sizeClasses[entry] = toByte(sizeClass);
    this.remember(id, slot);
    return slot;
  }

  /** Returns the slot that the clause had, or NO_SLOT unless it was live. */
  remove(id: i32): i32 {
    const entry = this.entryOf(id);
    if (this.postponed.has(entry)) {
      this.postponed.remove(entry);
      return NEVER_PLACED;
    }
    const slot = this.slots[entry];
    if (slot === NO_SLOT) return NO_SLOT;
    this.slots[entry] = NO_SLOT;
    this.allocator.free(slot, this.sizeClasses[entry]);
    this.remember(id, NO_SLOT);
    if (!this.isInput(id)) this.unlink(entry);
    return slot;
  }

  /** The slot of a live empty clause, or NO_SLOT. */
  findEmpty(): i32 {
    for (let entry = this.entries - 1; entry > NO_ENTRY; entry--) {
      const isEmpty = this.postponed.has(entry)
        ? this.postponed.literals(entry) === 0
        : this.sizeClasses[entry] === EMPTY_CLASS && this.slots[entry] !== NO_SLOT;
      if (isEmpty) return this.slotOf(entry);
    }
    return NO_SLOT;
  }

  private slotOf(entry: i32): i32 {
    const postponed = this.postponed;
    if (!postponed.has(entry)) return this.slots[entry];
    postponed.remove(entry);
    this.sizeClasses[entry] = toByte(sizeClassOf(postponed.literals(entry)));
    // The kernel gets the clause before the batch that cites it, when a place that the batch frees is still taken.
    const slot = this.allocator.append(this.sizeClasses[entry]);
    this.citedStarts.push(postponed.start(entry));
    this.citedSlots.push(slot);
    this.citedWords += this.allocator.end - slot;
    this.slots[entry] = slot;
    return slot;
  }

  /** The cache holds no negative id: as a hint, that number means a RAT candidate. */
  private remember(id: i32, slot: i32): void {
    if (id < 0) return;
    const pair = (id << 1) & (this.cache.length - 1);
    this.cache[pair] = id;
    this.cache[pair + 1] = slot;
  }

  private isInput(id: i32): boolean {
    return id > 0 && id < this.inputIds;
  }

  private nodeOf(entry: i32): i32 {
    return (entry - this.inputIds) * NODE_WORDS;
  }

  private entryOf(id: i32): i32 {
    if (this.isInput(id)) return id;
    let entry = this.chains[this.chainOf(id)];
    while (entry !== NO_ENTRY && this.nodes[this.nodeOf(entry) + ID] !== id)
      entry = this.nodes[this.nodeOf(entry) + NEXT];
    return entry;
  }

  /** Neighbouring ids get neighbouring chains, which suits the cache; distant blocks of ids are scattered. */
  private chainOf(id: i32): i32 {
    const bits = this.chainBits;
    return (id + (wrappingProduct(id >> bits, SCRAMBLER) >> (32 - bits))) & ((1 << bits) - 1);
  }

  private newEntry(id: i32): i32 {
    let entry = this.firstFree;
    if (entry !== NO_ENTRY) this.firstFree = this.nodes[this.nodeOf(entry) + NEXT];
    else {
      if (this.entries - this.inputIds === this.chains.length) this.grow();
      entry = this.entries++;
    }
    this.nodes[this.nodeOf(entry) + ID] = id;
    this.link(entry);
    return entry;
  }

  private link(entry: i32): void {
    const chain = this.chainOf(this.nodes[this.nodeOf(entry) + ID]);
    this.nodes[this.nodeOf(entry) + NEXT] = this.chains[chain];
    this.chains[chain] = entry;
  }

  private unlink(entry: i32): void {
    const nodes = this.nodes;
    const node = this.nodeOf(entry);
    const chain = this.chainOf(nodes[node + ID]);
    let previous = this.chains[chain];
    if (previous === entry) this.chains[chain] = nodes[node + NEXT];
    else {
      while (nodes[this.nodeOf(previous) + NEXT] !== entry) previous = nodes[this.nodeOf(previous) + NEXT];
      nodes[this.nodeOf(previous) + NEXT] = nodes[node + NEXT];
    }
    nodes[node + NEXT] = this.firstFree;
    this.firstFree = entry;
  }

  /** Doubles the table. No entry is free when this is called. */
  private grow(): void {
    const capacity = 1 << ++this.chainBits;
    this.slots = fittedInts(this.slots, this.inputIds + capacity);
    this.sizeClasses = fittedBytes(this.sizeClasses, this.inputIds + capacity);
    this.nodes = fittedInts(this.nodes, capacity * NODE_WORDS);
    this.chains = newInts(capacity);
    for (let entry = this.inputIds; entry < this.entries; entry++) this.link(entry);
    const cacheWords = 2 << smaller(bitLength(this.inputIds + capacity) + 1, MAX_CACHE_BITS);
    if (cacheWords > this.cache.length) this.cache = newInts(cacheWords);
  }
}
