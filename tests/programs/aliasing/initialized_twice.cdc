// flags: --relaxed-access
resource Coin {}

resource Purse {
    var coin: @Coin
    init() {
        for each in [1, 2] {
            self.coin <- create Coin()  // expect error: resource-loss
        }
        self.coin <- create Coin()
    }
}

fun main() { destroy create Purse() }
