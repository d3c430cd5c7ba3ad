// Functions of each of two real numbers.

export function exp(pair: v128): v128 {
  return f64x2(Math.exp(f64x2.extract_lane(pair, 0)), Math.exp(f64x2.extract_lane(pair, 1)));
}

export function log(pair: v128): v128 {
  return f64x2(Math.log(f64x2.extract_lane(pair, 0)), Math.log(f64x2.extract_lane(pair, 1)));
}

export function sqrt(pair: v128): v128 {
  return f64x2.sqrt(pair);
}
