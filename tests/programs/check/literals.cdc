// Literals at the edges of their types, and one step past.
// flags: --relaxed-access
let a: Int8 = -128
let b: Int8 = -129  // expect error: invalid-integer-literal-range
let c = Word8(255)
let d = Word8(256)  // expect error: invalid-integer-literal-range
let e: UFix64 = 184467440737.09551615
let f: UFix64 = 184467440737.09551616  // expect error: invalid-fixed-point-literal-range
let g: UFix64 = -0.0  // expect error: invalid-fixed-point-literal-range
let h = 0.12345678
let i = 0.123456789  // expect error: invalid-fixed-point-literal-scale
let j: Address = 0xffffffffffffffff
let k: Address = 0x1ffffffffffffffff  // expect error: invalid-address-literal
let l: Address = 7  // expect error: invalid-address-literal
let m: Character = "e\u{301}"
let n: Character = "no"  // expect error: invalid-character-literal
let o = /home/me  // expect error: invalid-path-domain
let p: [Int; 2] = [1]  // expect error: constant-sized-array-literal-size
let q = "\([1])"  // expect error: type-mismatch
let r = {}  // expect error: type-annotation-required
