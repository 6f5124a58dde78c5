// Naming an interface that is inherited anyway changes nothing, wherever two types must be the same.
access(all) struct interface Named {}
access(all) struct interface Pet: Named {
    access(all) fun legs(): Int { return 4 }
}
access(all) struct Cat: Pet {}

access(all) struct interface Home {
    access(all) let pet: {Pet}
    init(pet: {Pet})
    access(all) fun admits(_ guests: [{Pet}]): Bool
}
access(all) struct interface Shelter {
    access(all) let pet: {Pet, Named}
}

access(all) struct Flat: Home, Shelter {
    access(all) let pet: {Pet, Named}
    init(pet: {Named, Pet}) { self.pet = pet }
    access(all) fun admits(_ guests: [{Pet, Named}]): Bool { return guests.length < 2 }
}

access(all) fun main() {
    var short: {Pet} = Cat()
    var long: {Pet, Named} = Cat()
    short <-> long
    log((true ? short : long).legs())  // expect: 4
    log((short as {Pet}? ?? long).legs())  // expect: 4
    log(&short as &{Pet} == &long as &{Pet, Named})  // expect: false
    let home: {Home, Shelter} = Flat(pet: short)
    log(home.pet.legs())  // expect: 4
    log(home.admits([short]))  // expect: true
}
