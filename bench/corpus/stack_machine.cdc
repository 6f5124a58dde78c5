// An interpreter: enums, a switch, and a stack in a global.

access(all) enum Operation: UInt8 {
    access(all) case push
    access(all) case add
    access(all) case multiply
    access(all) case duplicate
    access(all) case drop
}

access(all) let stack: [Int] = []

access(all) fun evaluate(_ program: [Operation], argument: Int) {
    for operation in program {
        switch operation {
        case Operation.push:
            stack.append(argument)
        case Operation.add:
            stack.append(stack.removeLast() + stack.removeLast())
        case Operation.multiply:
            stack.append(stack.removeLast() * stack.removeLast() % 65_521)
        case Operation.duplicate:
            stack.append(stack[stack.length - 1])
        default:
            stack.removeLast()
        }
    }
}

access(all) fun main(n: Int): Int {
    let codes: [UInt8] = [0, 1, 3, 2, 0, 3, 4, 1, 0, 2]
    let program = codes.map(fun (code: UInt8): Operation {
        return Operation(rawValue: code)!
    })
    stack.append(1)
    var round = 0
    while round < n * 1000 {
        evaluate(program, argument: round % 89)
        round = round + 1
    }
    return stack[0]
}
