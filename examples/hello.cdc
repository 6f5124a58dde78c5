// A first look at Cadence: a struct, a dictionary, and integers that never overflow.

access(all) struct Greeter {
    access(all) let greeting: String

    init(greeting: String) {
        self.greeting = greeting
    }

    access(all) view fun greet(_ name: String): String {
        return "\(self.greeting), \(name)!"
    }
}

access(all) fun factorial(_ n: Int): Int {
    return n < 2 ? 1 : n * factorial(n - 1)
}

access(all) fun main(): String {
    let factorials: {Int: Int} = {}
    for n in [5, 25] {
        factorials[n] = factorial(n)
    }
    log(factorials) // expect: {5: 120, 25: 15511210043330985984000000}
    return Greeter(greeting: "Hello").greet("Cadence") // expect: "Hello, Cadence!"
}
