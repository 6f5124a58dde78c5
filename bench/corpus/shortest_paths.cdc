// Dijkstra's algorithm, with a binary heap of structs inside a struct.

access(all) struct Edge {
    access(all) let node: Int
    access(all) let cost: UInt64

    init(node: Int, cost: UInt64) {
        self.node = node
        self.cost = cost
    }
}

access(all) struct Heap {
    access(all) var items: [Edge]

    init() {
        self.items = []
    }

    access(all) fun push(_ edge: Edge) {
        self.items.append(edge)
        var child = self.items.length - 1
        while child > 0 && self.items[(child - 1) / 2].cost > self.items[child].cost {
            self.items[(child - 1) / 2] <-> self.items[child]
            child = (child - 1) / 2
        }
    }

    access(all) fun pop(): Edge? {
        if self.items.length == 0 {
            return nil
        }
        self.items[0] <-> self.items[self.items.length - 1]
        let first = self.items.removeLast()
        var parent = 0
        while parent * 2 + 1 < self.items.length {
            var child = parent * 2 + 1
            if child + 1 < self.items.length && self.items[child + 1].cost < self.items[child].cost {
                child = child + 1
            }
            if self.items[parent].cost <= self.items[child].cost {
                break
            }
            self.items[parent] <-> self.items[child]
            parent = child
        }
        return first
    }
}

access(all) fun main(n: Int): UInt64 {
    let graph: {Int: [Edge]} = {}
    var seed: UInt64 = 1
    for node in InclusiveRange(0, 499) {
        graph[node] = []
        while graph[node]!.length < 4 {
            seed = seed * 48271 % 2_147_483_647
            graph[node]!.append(Edge(node: Int(seed % 500), cost: seed % 97))
        }
    }
    var total: UInt64 = 0
    for start in InclusiveRange(1, n) {
        let best: {Int: UInt64} = {}
        let heap = Heap()
        heap.push(Edge(node: start % 500, cost: 0))
        while heap.items.length > 0 {
            let nearest = heap.pop()!
            if best[nearest.node] != nil {
                continue
            }
            best[nearest.node] = nearest.cost
            for edge in graph[nearest.node]! {
                heap.push(Edge(node: edge.node, cost: nearest.cost + edge.cost))
            }
        }
        for cost in best.values {
            total = total + cost
        }
    }
    return total
}
