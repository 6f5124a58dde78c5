// The callback sees the attachments in place, and may not add or remove any.
access(all) resource Hat {}

access(all) attachment Feather for Hat {
    access(all) var strokes: Int
    init() { self.strokes = 0 }
    access(all) fun stroke() { self.strokes = self.strokes + 1 }
}

access(all) resource Rack {
    access(all) let hat: @Hat
    init() { self.hat <- attach Feather() to <-create Hat() }
    access(all) fun pluck() {
        remove Feather from self.hat  // expect error: attachment-iteration-mutation
    }
}

access(all) fun main() {
    let rack <- create Rack()
    rack.hat.forEachAttachment(fun (each: &AnyResourceAttachment) { (each as! &Feather).stroke() })
    log(rack.hat[Feather]!.strokes)  // expect: 1
    let seen = &rack as &Rack
    rack.hat.forEachAttachment(fun (each: &AnyResourceAttachment) { seen.pluck() })
    destroy rack
}
