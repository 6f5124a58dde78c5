// A resource that declares `ResourceDestroyed` may also declare entitlements, mappings, interfaces and attachments.
access(all) struct Dial {
    access(Safe.Turn) fun turn(): Int { return 3 }
}

access(all) resource Safe {
    access(all) entitlement Unlock
    access(all) entitlement Turn
    access(all) entitlement mapping Inwards { Unlock -> Turn }
    access(all) struct interface Labelled {
        access(all) fun label(): String { return "plain" }
    }
    access(all) attachment Alarm for AnyResource {
        access(all) fun ring(): String { return "ring" }
    }
    access(all) event ResourceDestroyed()

    access(mapping Inwards) let dial: Dial
    init() { self.dial = Dial() }

    access(Unlock) fun open(): Int { return 7 }
    access(all) fun tryAlarm(): String {
        let guarded <- attach Alarm() to <-create Safe()
        let sound = guarded[Alarm]!.ring()
        destroy guarded
        return sound
    }
}

access(all) resource interface Lockable {
    access(all) event ResourceDestroyed()
    access(all) entitlement Lock
    access(all) attachment Seal for AnyResource {}
}

access(all) struct Tag: Safe.Labelled {}

access(all) fun main() {
    let safe <- create Safe()
    let key = &safe as auth(Safe.Unlock) &Safe
    log(key.open()) // expect: 7
    log(key.dial.turn()) // expect: 3
    log(safe.tryAlarm()) // expect: "ring"
    log(Tag().label()) // expect: "plain"
    log(Type<auth(Lockable.Lock) &Int>().identifier) // expect: "auth(S.beside_destroy_event.Lockable.Lock)&Int"
    log(Type<&Lockable.Seal>().identifier) // expect: "&S.beside_destroy_event.Lockable.Seal"
    destroy safe
}
