// A file that two routes lead to is one contract, which is initialised when it is first used.
import Tally as Counter from "imports/Tally.cdc"
import "imports/Clicker"

access(all) fun main() {
    log("start")  // expect: "start"
    Clicker.click()  // expect: "initialised"
    Counter.bump()
    log(Counter.count)  // expect: 2
    log(Counter.home())  // expect: 0x0000000000000000
}
