# UFix128 values are integers scaled by 10**24.
import sys


class Pool:
    __slots__ = ("base", "quote")

    def __init__(self, base: int, quote: int) -> None:
        self.base = base
        self.quote = quote

    def amount_out(self, amount_in: int, reserve_in: int, reserve_out: int) -> int:
        assert amount_in > 0, "nothing to swap"
        after_fee = amount_in * 997
        return after_fee * reserve_out // (reserve_in * 1000 + after_fee)

    def sell_base(self, amount: int) -> int:
        out = self.amount_out(amount, self.base, self.quote)
        self.base += amount
        self.quote -= out
        return out

    def sell_quote(self, amount: int) -> int:
        out = self.amount_out(amount, self.quote, self.base)
        self.quote += amount
        self.base -= out
        return out


def main(n: int) -> int:
    one, lot = 10**24, 10**21
    billion, keep, blend, rate = 10**33, 99 * 10**22, 10**22, 10**16
    pool = Pool(lot * 5_000_000, lot * 9_000_000)
    volume, average, index, seed = 0, 18 * 10**23, one, 17
    for _ in range(n):
        seed = seed * 48271 % 2147483647
        amount = (seed % 10_000 + 1) * lot + seed
        volume += pool.sell_base(amount) if seed % 7 < 3 else pool.sell_quote(amount)

        price = pool.quote * 1_000_000_000 // pool.base * one * one // billion
        average = average * keep // one + price * blend // one
        index = index * (one + price * one // average * rate // one) // one

    total = volume + pool.base * pool.quote + average // 10**12 + index // 10**12
    return total % 1_000_000_007


print(main(int(sys.argv[1])))
