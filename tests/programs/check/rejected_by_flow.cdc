// Flow rejects each line that warns. None of them does harm, so they run.
access(all) struct interface View {}
access(all) struct Display: View {}
access(all) struct Serial {}
access(all) resource Token {
    access(all) let id: Int
    init() { self.id = 7 }
}

access(all) contract Shop {
    access(all) entitlement Buy
    access(all) entitlement Sell
    access(all) entitlement mapping Trade { Shop.Buy -> Sell }  // expect warning: rejected-by-flow
    access(all) resource interface Item {}
    access(all) resource interface Rare: Shop.Item {}
    access(all) resource Hat: Shop.Item {}  // expect warning: rejected-by-flow
    access(all) attachment Ribbon for Shop.Hat {}  // expect warning: rejected-by-flow
    access(all) fun sell(_ hat: @Shop.Hat) { destroy hat }
}

access(all) fun show(_ value: {StructStringer}): String { return value.toString() }

access(all) fun main() {
    let accepted = [Serial(), Display()]
    let views = [Display(), Serial()]  // expect warning: rejected-by-flow
    let nested = {1: [Display()], 2: [Serial()]}  // expect warning: rejected-by-flow
    let either = true ? Display() : Serial()  // expect warning: rejected-by-flow
    let helped = [Display() as AnyStruct, Serial()]
    let withBlock = [Display(), getCurrentBlock()]
    let nothing = [nil as Never??]  // expect warning: rejected-by-flow
    log(views.getType())  // expect: Type<[AnyStruct]>()

    log(show(15))  // expect: "15"
    let text = show(1.5)  // expect warning: rejected-by-flow
    let address = show(Address(0x1))  // expect warning: rejected-by-flow
    let prices = [1.5]
    let shown: [{StructStringer}] = prices  // expect warning: rejected-by-flow
    log(text)  // expect: "1.50000000"

    let tokens <- [<-create Token()]
    let lent = &tokens as &[Token]
    let ids = lent.map(fun (token: &Token): Int { return token.id })  // expect warning: rejected-by-flow
    let all = lent.filter(view fun (token: &Token): Bool { return true })  // expect warning: rejected-by-flow
    log(ids)  // expect: [7]
    destroy tokens

    let check: fun(Bool, String): Void = assert  // expect warning: rejected-by-flow
    check(true, "holds")

    let flat = [1].toConstantSized<[Int; 1]>()
    let rows = [[1]].toConstantSized<[[Int]; 1]>()  // expect warning: rejected-by-flow
    log(rows)  // expect: [[1]]
}
