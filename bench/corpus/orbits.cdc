// Bodies on springs, in Fix64.

access(all) struct Body {
    access(all) var x: Fix64
    access(all) var y: Fix64
    access(all) var dx: Fix64
    access(all) var dy: Fix64

    init(x: Fix64, y: Fix64) {
        self.x = x
        self.y = y
        self.dx = -y / 10.0
        self.dy = x / 10.0
    }

    access(all) fun pull(towards other: Body) {
        self.dx = self.dx + (other.x - self.x) * 0.001
        self.dy = self.dy + (other.y - self.y) * 0.001
    }

    access(all) fun advance() {
        self.x = self.x + self.dx * 0.1
        self.y = self.y + self.dy * 0.1
    }
}

access(all) fun main(n: Int): Fix64 {
    let bodies: [Body] = []
    while bodies.length < 6 {
        bodies.append(Body(x: Fix64(bodies.length), y: Fix64(3 - bodies.length * 2)))
    }
    var step = 0
    while step < n * 100 {
        var i = 0
        while i < bodies.length {
            var j = 0
            while j < bodies.length {
                if i != j {
                    bodies[i].pull(towards: bodies[j])
                }
                j = j + 1
            }
            bodies[i].advance()
            i = i + 1
        }
        step = step + 1
    }
    return bodies[0].x + bodies[5].y
}
