access(all) fun main() {
    let queue = [1, 2]
    for item in queue {
        queue.removeFirst()  // expect error: container-mutated-during-iteration
    }
}
