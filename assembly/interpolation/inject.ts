/** Copies every second point of `fine` to `count` consecutive points of `coarse`. A point is whole f64x2 pairs. */
export function injectPoints(coarse: usize, fine: usize, count: i32, pointBytes: usize): void {
  const end = <usize>count * pointBytes;
  for (let pair: usize = 0; pair < pointBytes; pair += 16) {
    for (let at = pair; at < end; at += pointBytes) {
      v128.store(coarse + at, v128.load(fine + 2 * at - pair));
    }
  }
}
