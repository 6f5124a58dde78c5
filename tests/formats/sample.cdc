// The source of each versionN.cbc: a little of each kind of record that a .cbc file holds.
import Shapes from "Shapes.cdc"

access(all) let owner: Address = 0x1

access(all) struct Square: Shapes.Shape {
    access(all) let side: UFix64

    init(side: UFix64) {
        self.side = side
    }

    access(all) fun area(): UFix64 {
        return self.side * self.side
    }
}

access(all) fun main(side: UFix64): String {
    log(Type<{String: [UInt8; 2]}>().identifier)
    log(/public/a)
    log(-340282366920938463463374607431768211457)
    var total = 0.0
    let add = fun (shape: {Shapes.Shape}) {
        total = total + shape.area()
    }
    add(Square(side: side))
    return "\(total) at \(owner), \(Shapes.Kind.angular.rawValue)"
}
