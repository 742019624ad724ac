// The inner loops of the table build, in AssemblyScript, so that they compile to WebAssembly SIMD.
// In src/tnr/build, lane-search.ts drives them and explains the method, and lane-format.ts states the formats.
// A vector is 32 labels, one for each origin, and is handled four at a time. Names that end in `At` are addresses.

export { listKeeps } from './keeps';
export { rideLine } from './ride';
export { findGains, handOver, markNovelSteps, noteGains } from './sweep';
