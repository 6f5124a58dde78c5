// Events, and the one that `destroy` emits.
// flags: --relaxed-access
event Rang(times: Int)
event Leaked(anything: AnyStruct)  // expect error: invalid-event-parameter-type

resource Bell {
    let tones: [Int]
    let marks: {String: Int}
    event ResourceDestroyed(
        mark: Int? = self.marks["last"],
        all: [Int] = self.tones,  // expect error: default-destroy-invalid-parameter
        first: Int = self.tones[0],  // expect error: default-destroy-invalid-argument
        sum: Int = 1 + 2  // expect error: default-destroy-invalid-argument
    )
    init() {
        self.tones = []
        self.marks = {}
    }
}

resource Chime { event ResourceDestroyed() }

struct Rope {  // expect error: default-destroy-event-in-non-resource
    event ResourceDestroyed()
}

fun ring(times: Int) {
    post {
        emit before(times)  // expect error: invalid-emit-condition
    }
    emit Rang(times: times)
    let kept = Rang(times: 1)  // expect error: invalid-event-usage
    emit Rope()  // expect error: emit-non-event
    emit Chime.ResourceDestroyed()  // expect error: emit-default-destroy-event
}
