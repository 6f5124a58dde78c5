// Each malformed literal is reported, and parsing goes on with the next statement.
access(all) fun main() {
    let a = "no end \(1) here // expect error: syntax
    let b = "tab\z" // expect error: syntax
    let c = "\u41" // expect error: syntax
    let d = "\u{}" // expect error: syntax
    let e = "\u{110000}" // expect error: syntax
    let f = "\u{DFFF}" // expect error: syntax
    let g = "a \("b \(1)")" // expect error: syntax
    let h = 0q17 // expect error: syntax
    let i = 0x // expect error: syntax
    let j = 0b102 // expect error: syntax
    let k = 12_ // expect error: syntax
    let l = 3. // expect error: syntax
    let m = 3.toString() // expect error: syntax
    let n = 1e9 // expect error: syntax
    let o = [1, 2,] // expect error: syntax
    let p = /storage/ vault // expect error: syntax
    let q = “curly” // expect error: syntax
    let r = 'single' // expect error: syntax
}
