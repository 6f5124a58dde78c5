// Operators, references, calls and statements that do not type.
// flags: --relaxed-access
struct Point {
    let x: Int
    var y: Int
    init(x: Int) {
        self.x = x
        self.y = 0
    }
}

fun operators(n: Int, small: UInt8, maybe: Point?, point: Point) {
    let a: String = n  // expect error: type-mismatch
    let b = -small  // expect error: invalid-unary-operand
    let c = true && n  // expect error: invalid-binary-operand
    let d = n + small  // expect error: invalid-binary-operands
    let e = [point].contains(point)  // expect error: not-equatable-type
    let f = n[0]  // expect error: not-indexable-type
    let g = point?.x  // expect error: invalid-optional-chaining
    let h = &n as Int  // expect error: non-reference-type-reference
    let i = &(&n as &Int) as &AnyStruct  // expect error: nested-reference
    let j = &maybe as &(Point?)  // expect error: invalid-reference-to-optional-type, reference-to-an-optional
    let k = &maybe as &AnyStruct  // expect error: type-mismatch
    let l: fun(Int): Point = Point  // expect error: type-mismatch
}

fun calls(n: Int, bare: Capability) {
    pre { (fun (): Bool { return true }) != nil }  // expect error: function-expression-in-condition
    n()  // expect error: not-callable
    Point()  // expect error: insufficient-arguments
    Point(x: 1, 2)  // expect error: excessive-arguments
    Point(1)  // expect error: missing-argument-label
    Point(y: 1)  // expect error: incorrect-argument-label
    log(value: 1)  // expect error: incorrect-argument-label
    bare.borrow()  // expect error: invocation-type-inference
    bare.check()  // expect error: type-parameter-type-inference
    [1].toConstantSized<[String; 1]>()  // expect error: invalid-type-argument
}

fun statements(n: Int, maybe: Point?, point: Point): Int {
    n = 1  // expect error: assignment-to-constant
    point.x = 1  // expect error: assignment-to-constant-member
    Point(x: 1).y = 1  // expect error: invalid-assignment-target
    point.y <-> 1  // expect error: invalid-swap-expression
    maybe?.y = 1  // expect error: unsupported-optional-chaining-assignment
    if let m = n {}  // expect error: type-mismatch
    for item in n {}  // expect error: type-mismatch
    for index, key in {1: 2} {}  // expect error: invalid-dictionary-index-binding
    switch n {
    default: break  // expect error: switch-default-position
    case 1:  // expect error: missing-switch-case-statements
    }
    return  // expect error: missing-return-value
}
