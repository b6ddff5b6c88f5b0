// Arrays are addresses in the module's memory, which the caller lays out (src-shared/kernel.ts).

export function f64At(array: usize, index: i32): f64 {
  return load<f64>(array + ((index as usize) << 3));
}

export function setF64(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((index as usize) << 3), value);
}

export function i32At(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2));
}

export function setI32(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((index as usize) << 2), value);
}

/** The sum of both lanes. */
export function sumF64x2(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}
