// The block decoder of the unbzip2-stream package, which ships no types.

declare module "unbzip2-stream/lib/bzip2.js" {
  /** Returns the next `count` bits, highest first. Given null, moves to the next whole byte. */
  type Bits = (count: number | null) => number;

  const decoder: {
    /** Reads a stream's header and returns its block size, in units of 100,000 bytes. */
    header(bits: Bits): number;
    /** Decodes one block and returns the stream's checksum so far, or null after the stream's trailer. */
    decompress(
      bits: Bits,
      write: (byte: number) => void,
      scratch: Int32Array,
      scratchLength: number,
      checksum: number,
    ): number | null;
  };
  export default decoder;
}
