// Two neighbouring doubles at once.

export function pairAt(array: usize, index: i32): v128 {
  return v128.load(array + ((index as usize) << 3));
}

/** One value in both lanes. */
export function twiceAt(array: usize, index: i32): v128 {
  return v128.load64_splat(array + ((index as usize) << 3));
}

export function addProduct(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}
