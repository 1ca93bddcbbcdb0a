// The allocator and collector of the WebAssembly build. AssemblyScript's own refuses a block above 1 GiB, and
// cannot lend an array room to grow in and take it back later. The compiler calls the names that begin with `__`.
//
// The blocks form one list, in the order of their addresses. All that lies between two of them is free, so a
// freed block merges with its neighbours by leaving the list.

/** What lies before each object. The compiler fixes its size and its last two fields. */
@unmanaged
class Block {
  next: Block | null;
  /** During a collection: the block that was reached after this one, or this one if it is the latest. Else null. */
  reachedNext: Block | null;
  /** The bytes that the object may grow to. Other blocks stay out of them until memory runs short. */
  room: u32;
  classId: u32;
  size: u32;
}

const HEADER_BYTES: u32 = 20;
const ALIGNMENT: u64 = 16;
const PAGE_SHIFT: u64 = 16;
/** The last page stays unused, so that the end of an array is never the address 0. */
const MAX_PAGES: u64 = 65535;
/** A larger block is worth a walk over the whole list. */
const MAX_SMALL_BYTES: u32 = 1 << 16;

/** Heads the list, and the queue of a collection. It lies before the heap, and has no object. */
const HEAD: usize = memory.data(HEADER_BYTES, 4);

/** Small blocks are placed from here on. So between two collections they pass over the list just once. */
let cursor: usize = HEAD;
let latestReached: usize = HEAD;
/** No block has ever reached beyond this address. */
export let highWater: usize = 0;

function blockOf(object: usize): Block {
  return changetype<Block>(object - HEADER_BYTES);
}

function objectOf(block: Block): usize {
  return changetype<usize>(block) + HEADER_BYTES;
}

/** The lowest address for an object that leaves the block so many bytes. Such sums can pass 32 bits. */
function placeAfter(block: Block, bytes: u32): u64 {
  const end = max(u64(objectOf(block)) + bytes, u64(__heap_base));
  return (end + HEADER_BYTES + ALIGNMENT - 1) & ~(ALIGNMENT - 1);
}

/** Whether all up to `end` is free behind the block. After the last one, the memory grows if it can. */
function isFreeUpTo(block: Block, end: u64): boolean {
  return block.next ? end <= u64(changetype<usize>(block.next)) : growMemoryTo(end);
}

function growMemoryTo(end: u64): boolean {
  const pages = u64(memory.size());
  const needed = (end + (1 << PAGE_SHIFT) - 1) >> PAGE_SHIFT;
  if (needed <= pages) return true;
  if (needed > MAX_PAGES) return false;
  // Growing is slow, so the memory doubles where the host allows it.
  for (let wanted = min(2 * pages, MAX_PAGES); wanted > needed; wanted = (wanted + needed) >> 1)
    if (memory.grow(i32(wanted - pages)) >= 0) return true;
  return memory.grow(i32(needed - pages)) >= 0;
}

/** The first block from `first` on that has a gap for `room` bytes behind it. The last needs only `size` for now. */
function findGap(first: Block, size: u32, room: u32): Block | null {
  let block = first;
  for (; block.next; block = changetype<Block>(block.next))
    if (isFreeUpTo(block, placeAfter(block, block.room) + room)) return block;
  return isFreeUpTo(block, placeAfter(block, block.room) + size) ? block : null;
}

/** A reserve takes at most a quarter of the addresses above its object, so that later objects find some too. */
function roomFor(object: u64, size: u32, reserve: u32): u32 {
  return size + u32(min(u64(reserve), ((MAX_PAGES << PAGE_SHIFT) - object - size) >> 2));
}

/** An object that can later grow in place by `reserve` bytes, unless memory runs short. Aborts if there is none. */
export function allocate(size: u32, reserve: u32, classId: u32): usize {
  if (u64(size) > MAX_PAGES << PAGE_SHIFT) abort();
  const first = changetype<Block>(size <= MAX_SMALL_BYTES ? cursor : HEAD);
  const before = findGap(first, size, roomFor(0, size, reserve));
  const block = before ? insert(before, placeAfter(before, before.room)) : insertInReserve(size);
  block.classId = classId;
  setSize(block, size, reserve);
  if (size <= MAX_SMALL_BYTES) cursor = changetype<usize>(block);
  return objectOf(block);
}

/** Takes the far end of the widest gap, so that the object before it can still grow into the rest. */
function insertInReserve(size: u32): Block {
  let block = changetype<Block>(HEAD);
  let widest = block;
  let width: i64 = -1;
  for (; block.next; block = changetype<Block>(block.next)) {
    const gap = i64(changetype<usize>(block.next)) - i64(placeAfter(block, block.size));
    if (gap <= width) continue;
    widest = block;
    width = gap;
  }
  if (width >= i64(size))
    return insert(widest, (u64(changetype<usize>(widest.next)) - size) & ~(ALIGNMENT - 1));
  // The host may allow less than 4 GiB, so the last block keeps what it can of its reserve.
  while (!growMemoryTo(placeAfter(block, block.room) + size)) {
    if (block.room === block.size) abort();
    block.room = block.size + ((block.room - block.size) >> 1);
  }
  return insert(block, placeAfter(block, block.room));
}

function insert(before: Block, object: u64): Block {
  const block = blockOf(usize(object));
  block.next = before.next;
  block.reachedNext = null;
  before.next = block;
  endRoomAtNext(before);
  return block;
}

function endRoomAtNext(block: Block): void {
  if (block.next) block.room = min(block.room, u32(changetype<usize>(block.next) - objectOf(block)));
}

function setSize(block: Block, size: u32, reserve: u32): void {
  block.size = size;
  highWater = max(highWater, objectOf(block) + size);
  block.room = roomFor(objectOf(block), size, reserve);
  endRoomAtNext(block);
}

/** Grows the object in place if it can. Otherwise it returns a copy, and the original lasts until it is collected. */
export function enlarge(object: usize, size: u32, reserve: u32): usize {
  const block = blockOf(object);
  if (object >= __heap_base && isFreeUpTo(block, u64(object) + size)) {
    setSize(block, size, reserve);
    return object;
  }
  const copy = allocate(size, reserve, block.classId);
  memory.copy(copy, object, min(size, block.size));
  return copy;
}

/** Frees all that no global variable leads to. */
export function collect(): void {
  const head = changetype<Block>(HEAD);
  head.reachedNext = head;
  latestReached = HEAD;
  __visit_globals(0);
  for (let block = head; changetype<usize>(block) !== latestReached; ) {
    block = changetype<Block>(block.reachedNext);
    __visit_members(objectOf(block), 0);
  }
  for (let kept = head; kept.next; ) {
    const block = changetype<Block>(kept.next);
    if (block.reachedNext) kept = block;
    else kept.next = block.next;
  }
  // The queue also holds constants, which are in no list.
  for (let block = head; block.reachedNext; ) {
    const next = changetype<Block>(block.reachedNext);
    block.reachedNext = null;
    block = next;
  }
  cursor = HEAD;
}

// @global
export function __visit(object: usize, _cookie: i32): void {
  if (object === 0) return;
  const block = blockOf(object);
  if (block.reachedNext) return;
  block.reachedNext = block;
  changetype<Block>(latestReached).reachedNext = block;
  latestReached = changetype<usize>(block);
}

// @global
export function __new(size: usize, classId: i32): usize {
  return allocate(u32(size), 0, classId);
}

// @global
export function __renew(object: usize, size: usize): usize {
  return enlarge(object, u32(size), 0);
}

/** A write barrier, which only an incremental collector needs. */
// @global
export function __link(_parent: usize, _child: usize, _expectsMore: boolean): void {}
