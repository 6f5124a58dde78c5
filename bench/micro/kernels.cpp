// Operands are parsed or built while the program runs, which keeps the optimiser from folding them.
#include "bench/micro/kernels.h"

namespace cvm {
namespace {

constexpr std::string_view kDeclarations = R"cadence(
access(all) struct interface Stepper {
    access(all) fun step(_ x: Int): Int
}
access(all) struct Up: Stepper {
    access(all) fun step(_ x: Int): Int { return x + 1 }
}
access(all) struct Down: Stepper {
    access(all) fun step(_ x: Int): Int { return x - 1 }
}
access(all) fun recursive(_ x: Int): Int {
    if x < 0 { return recursive(-x) }
    return x + 1
}
access(all) fun upTo(_ count: Int): [Int] {
    let numbers: [Int] = []
    while numbers.length < count { numbers.append(numbers.length) }
    return numbers
}
access(all) fun table(_ count: Int): {Int: Int} {
    let entries: {Int: Int} = {}
    for key in upTo(count) { entries[key] = (key + 1) % count }
    return entries
}
access(all) fun repeated(_ piece: String, _ count: Int): String {
    var text = ""
    while text.length < count { text = text.concat(piece) }
    return text
}
access(all) enum Suit: UInt8 {
    access(all) case clubs
    access(all) case hearts
}
access(all) struct Point {
    access(all) var x: Int
    access(all) let tags: {String: Int}
    init(_ x: Int) { self.x = x; self.tags = {} }
    access(all) fun move() { self.x = self.x + 1 }
}
access(all) attachment Label for Point {
    access(all) fun distance(): Int { return base.x }
}
access(all) resource interface Token {
    access(all) let id: UInt64
}
access(all) resource Card: Token {
    access(all) let id: UInt64
    init(_ id: UInt64) { self.id = id }
}
access(all) resource Album {
    access(all) let cards: @{UInt64: {Token}}
    init() { self.cards <- {1: <- create Card(1)} }
    access(all) fun borrowCard(_ id: UInt64): &{Token}? { return &self.cards[id] }
    access(all) fun shuffle() { self.cards[1] <-! self.cards.remove(key: 1)! }
}
access(all) event Moved(id: Int, to: Address?)
)cadence";

// clang-format off
constexpr Kernel kKernels[] = {
    {"call/function", "var x = n", "x = recursive(x)"},
    {"call/closure", "var x = n; let f = [recursive][n - n]", "x = f(x)"},
    {"call/interface", "var x = n; let all: [{Stepper}] = [Up(), Down()]; let s = all[n % 2]", "x = s.step(x)"},
    {"call/builtin", "var x = 0; let s = n.toString()", "x = x + s.index(of: \"\")"},

    {"array/read", "var x = 0; let a = upTo(1024)", "x = a[x]"},
    {"array/write", "let x = upTo(1024)", "x[i & 1023] = i"},
    {"array/append", "let x: [Int] = []", "x.append(i)"},
    {"array/copy/1024", "let x = [upTo(1024), upTo(1024)]", "x[i & 1] = x[0]"},
    {"array/copy_and_write/16", "let a = upTo(16); var x = a", "x = a; x[0] = i"},
    {"array/copy_and_write/1024", "let a = upTo(1024); var x = a", "x = a; x[0] = i"},
    {"array/literal", "var x = [n]", "x = [i, n, i]"},
    {"array/length", "let a = upTo(16); var x = 0", "x = x + a.length"},
    {"array/equal", "let a = upTo(16); let b = upTo(16); var x = true", "x = a == b"},
    {"array/contains", "let a = upTo(16); var x = true", "x = a.contains(i & 31)"},
    {"array/contains_string", "let s = repeated(\"Word, \", 24); let a = s.split(separator: \" \"); var x = true",
     "x = a.contains(\"none\")"},
    {"array/first_index", "let a = upTo(16); var x = 0", "x = a.firstIndex(of: i & 15)!"},
    {"array/reverse", "let a = upTo(16); var x = a", "x = a.reverse()"},
    {"array/slice", "let a = upTo(16); var x = a", "x = a.slice(from: 2, upTo: 10)"},
    {"array/concat", "let a = upTo(16); var x = a", "x = a.concat(a)"},
    {"array/concat_in_place", "var x: [Int] = []", "x = x.concat([i])"},
    {"array/append_all", "let a = upTo(16); let x: [Int] = []", "x.appendAll(a)"},
    {"array/queue", "let x = upTo(1024)", "x.append(x.removeFirst())"},
    {"array/queue_backward", "let x = upTo(1024)", "x.insert(at: 0, x.removeLast())"},
    {"array/insert_and_remove", "let x = upTo(16)", "x.insert(at: 7, x.remove(at: 9))"},
    {"array/map", "let a = upTo(16); var x = a", "x = a.map(fun (e: Int): Int { return e + 1 })"},
    {"array/filter", "let a = upTo(16); var x = a", "x = a.filter(view fun (e: Int): Bool { return e > 7 })"},
    {"array/loop", "let a = upTo(16); var x = 0", "for e in a { x = x + e }"},
    {"array/to_constant_sized", "let a = upTo(16); var x = a.toConstantSized<[Int; 16]>()",
     "x = a.toConstantSized<[Int; 16]>()"},
    {"array/to_variable_sized", "let a: [Int; 2] = [n, n]; var x = [n]", "x = a.toVariableSized()"},
    {"array/read_as_supertype", "let a: [Integer] = [UInt8(1)] as [UInt8]; var x = a[0]", "x = a[0]"},

    {"dictionary/read", "var x = 0; let d = table(1024)", "x = d[x]!"},
    {"dictionary/write", "let x = table(1024)", "x[i & 1023] = i"},
    {"dictionary/insert_and_remove", "let x = table(1024)", "x[-1 - i] = i; x.remove(key: -1 - i)"},
    {"dictionary/read_string", "var x = \"a\"; let d = {\"a\": \"b\", \"b\": \"a\"}", "x = d[x]!"},
    {"dictionary/literal", "var x = {n: n}", "x = {1: i, 2: n}"},
    {"dictionary/copy_and_write", "let d = table(16); var x = d", "x = d; x[0] = i"},
    {"dictionary/equal", "let d = table(16); let e = table(16); var x = true", "x = d == e"},
    {"dictionary/contains_key", "let d = table(16); var x = true", "x = d.containsKey(i & 31)"},
    {"dictionary/insert", "let x = table(1024)", "x.insert(key: i & 1023, i)"},
    {"dictionary/keys", "let d = table(16); var x = [n]", "x = d.keys"},
    {"dictionary/values", "let d = table(16); var x = [n]", "x = d.values"},
    {"dictionary/key_loop", "let d = table(16); var x = 0", "for k in d.keys { x = x + k }"},
    {"dictionary/value_loop", "let d = table(16); var x = 0", "for v in d.values { x = x + v }"},
    {"dictionary/for_each_key", "let d = table(16); var x = 0", "d.forEachKey(fun (k: Int): Bool { return k < 99 })"},
    {"dictionary/oldest", "let x = table(1024)", "x[-1 - i] = x.remove(key: x.keys[0]) ?? 0; x[i] = 0"},
    {"dictionary/address", "let a: Address = 0xf8d6e0586b0a20c7; let x = {a: 1.0}", "x[a] = x[a]! + 1.0"},
    {"dictionary/enum", "let x = {Suit.clubs: 0}", "x[Suit.clubs] = x[Suit.clubs]! + 1"},
    {"dictionary/type", "let x = {Type<Card>(): 0}", "x[Type<Card>()] = i"},
    {"dictionary/path", "let x = {/storage/vault: 0}", "x[/storage/vault] = i"},
    {"dictionary/wide", "let k = UInt256(n) << 200; let x = {k: k}", "x[k] = x[k]!"},
    {"dictionary/new_string", "let d = {\"k1\": 1}; var x = 0", "x = d[\"k\\(i & 3)\"] ?? 0"},
    {"dictionary/any", "let d: {String: AnyStruct} = {\"k\": \"v\"}; var x = \"\"", "x = d[\"k\"]! as! String"},

    {"string/append", "var x = \"\"", "x = x.concat(\"word\")"},
    {"string/append_accented", "var x = \"\"", "x = x.concat(\"\\u{e9}t\\u{e9}\")"},
    {"string/template", "var x = \"\"", "x = \"item \\(i) of \\(n)\""},
    {"string/index", "let s = repeated(\"ab\", 1024); var x = s[0]", "x = s[i & 1023]"},
    {"string/index_accented", "let s = repeated(\"a\\u{e9}\", 1024); var x = s[0]", "x = s[i & 1023]"},
    {"string/slice", "let s = repeated(\"ab\", 1024); var x = s", "x = s.slice(from: i & 7, upTo: 20)"},
    {"string/split", "let s = repeated(\"field,\", 24); var x = [s]", "x = s.split(separator: \",\")"},
    {"string/join", "var x = \"\"; let parts = [\"one\", \"two\", \"three\"]", "x = String.join(parts, separator: \",\")"},
    {"string/from_number", "var x = \"\"", "x = i.toString()"},
    {"string/to_number", "var x = 0; let s = n.toString()", "x = x + Int.fromString(s)!"},
    {"string/equal", "let s = repeated(\"Word, \", 24); let t = repeated(\"Word, \", 24); var x = true", "x = s == t"},
    {"string/order", "let s = repeated(\"Word, \", 24); var x = true", "x = s < \"Words\""},
    {"string/length", "let s = repeated(\"Word, \", 24); var x = 0", "x = x + s.length"},
    {"string/loop", "let s = repeated(\"Word, \", 24); var x = 0", "for c in s { if c == \",\" { x = x + 1 } }"},
    {"string/concat", "let s = repeated(\"Word, \", 24); var x = s", "x = \"Error: \".concat(s).concat(\"!\")"},
    {"string/contains", "let s = repeated(\"Word, \", 24); var x = true", "x = s.contains(\"d, X\")"},
    {"string/count", "let s = repeated(\"Word, \", 24); var x = 0", "x = s.count(\", \")"},
    {"string/to_lower", "let s = repeated(\"Word, \", 24); var x = s", "x = s.toLower()"},
    {"string/replace_all", "let s = repeated(\"Word, \", 24); var x = s", "x = s.replaceAll(of: \", \", with: \";\")"},
    {"string/utf8", "let s = repeated(\"Word, \", 24); var x = s.utf8", "x = s.utf8"},
    {"string/from_utf8", "let s = repeated(\"Word, \", 24); let b = s.utf8; var x = s", "x = String.fromUTF8(b)!"},
    {"string/encode_hex", "let s = repeated(\"Word, \", 24); let b = s.utf8; var x = s", "x = String.encodeHex(b)"},
    {"string/decode_hex", "let s = repeated(\"Word, \", 24); let h = String.encodeHex(s.utf8); var x = s.utf8",
     "x = h.decodeHex()"},
    {"string/from_characters", "let c: [Character] = [\"a\", \"b\", \"c\", \"d\"]; var x = \"\"",
     "x = String.fromCharacters(c)"},
    {"string/character_to_string", "let s = repeated(\"Word, \", 24); let c = s[0]; var x = s", "x = c.toString()"},
    {"string/character_utf8", "let s = repeated(\"Word, \", 24); let c = s[0]; var x = c.utf8", "x = c.utf8"},
    {"string/template_of_others", "let a: Address = 0x1; var x = \"\"", "x = \"\\(a) has \\(1.5) at \\(i > 0)\""},
    {"string/builder", "let x = StringBuilder()", "x.append(\"word\")"},
    {"address/to_string", "let a = Address(n); var x = \"\"", "x = a.toString()"},
    {"address/from_string", "var x = Address(n); let s = x.toString()", "x = Address.fromString(s)!"},
    {"address/bytes", "var x = Address(n)", "x = Address.fromBytes(x.toBytes())"},
    {"address/from_number", "var x = Address(n)", "x = Address(i)"},
    {"path/make", "let s = n.toString(); var x = /storage/a", "x = StoragePath(identifier: s)!"},
    {"path/to_string", "let p = /storage/vault; var x = \"\"", "x = p.toString()"},
    {"path/equal", "let p = StoragePath(identifier: \"vault\")!; var x = true", "x = p == /storage/vault"},
    {"range/make", "var x = InclusiveRange(0, n)", "x = InclusiveRange(i, n)"},
    {"range/contains", "let r = InclusiveRange(0, n); var x = true", "x = r.contains(i)"},

    {"type/get", "let v: [AnyStruct] = [Up()]; var x = Type<Int>()", "x = v[0].getType()"},
    {"type/get_of_optional", "let v: Int? = n; var x = Type<Int>()", "x = v.getType()"},
    {"type/is_instance", "let v: [AnyStruct] = [Up()]; var x = true", "x = v[0].isInstance(Type<{Stepper}>())"},
    {"type/is_subtype", "let t = [Type<Up>()][0]; var x = true", "x = t.isSubtype(of: Type<{Stepper}>())"},
    {"type/identifier", "let t = [Type<Up>()][0]; var x = \"\"", "x = t.identifier"},
    {"type/address", "let t = [Type<Up>()][0]; var x = t.address", "x = t.address"},
    {"type/contract_name", "let t = [Type<Up>()][0]; var x = t.contractName", "x = t.contractName"},
    {"type/make_optional", "var x = Type<Int>()", "x = OptionalType(Type<Up>())"},
    {"type/make_dictionary", "var x = Type<Int>()", "x = DictionaryType(key: Type<Int>(), value: Type<Up>())!"},
    {"type/find", "let s = Type<Up>().identifier; var x = Type<Int>()", "x = CompositeType(s)!"},
    {"cast/to_interface", "let v: [AnyStruct] = [Up()]; var x: {Stepper} = Up()", "x = v[0] as! {Stepper}"},
    {"cast/that_fails", "let v: [AnyStruct] = [Up()]; var x = true", "x = v[0] as? Down == nil"},
    {"cast/reference", "let r = [&Up() as &{Stepper}]; var x = true", "x = r[0] as? &Up == nil"},
    {"cast/array", "let v: [AnyStruct] = [[n]]; var x = [n]", "x = v[0] as! [Int]"},

    {"composite/make", "let x = [Point(n)]", "x[0] = Point(i)"},
    {"composite/method", "let x = [Point(n)]", "x[0].move()"},
    {"composite/enum", "var x = Suit.clubs", "x = Suit(rawValue: UInt8(i & 1))!"},
    {"composite/attachment", "let p = attach Label() to Point(n); var x = 0", "x = p[Label]!.distance()"},
    {"composite/attach", "let p = Point(n); var x = p", "x = attach Label() to p"},
    {"composite/event", "let x = 0", "emit Moved(id: i, to: nil)"},
    {"resource/borrow", "let r <- [<- create Album()]; var x: UInt64 = 0",
     "x = r[0].borrowCard(1)!.id", "x", "destroy r"},
    {"resource/move", "let r <- create Album(); let x = 0", "r.shuffle()", "x", "destroy r"},
    {"resource/borrow_and_move", "let r <- create Album(); var x: UInt64 = 0",
     "x = r.borrowCard(1)!.id; r.shuffle()", "x", "destroy r"},
    {"resource/make_and_destroy", "let r: @[Card] <- []; let x = 0",
     "r.append(<- create Card(1)); destroy r.removeLast()", "x", "destroy r"},

    {"bigint/add/1000_bits", "let a = (n << 1000) / 7; var x = a", "x = x + a"},
    {"bigint/multiply/1000_bits", "let a = (n << 1000) / 7; var x = a", "x = a * (a + i)"},
    {"bigint/remainder/1000_bits", "let a = (n << 1000) / 7; let b = a * a; var x = a", "x = (b + x) % a"},
    {"bigint/divide_by_small/1000_bits", "let a = (n << 1000) / 7; var x = a", "x = a / (i + 3)"},
    {"bigint/to_string/1000_bits", "let a = (n << 1000) / 7; var x = \"\"", "x = a.toString()"},
};
// clang-format on

}  // namespace

std::span<const Kernel> kernels() { return kKernels; }
std::string_view kernelDeclarations() { return kDeclarations; }

}  // namespace cvm
