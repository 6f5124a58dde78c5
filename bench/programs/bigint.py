import sys


def arctan_of_inverse(x: int, unit: int) -> int:
    power = unit // x
    total = power
    k = 1
    while power != 0:
        power //= x * x
        term = power // (2 * k + 1)
        total = total - term if k % 2 == 1 else total + term
        k += 1
    return total


def factorial(k: int) -> int:
    product = 1
    for i in range(2, k + 1):
        product *= i
    return product


def power(square: int, rest: int, modulus: int) -> int:
    product = 1
    while rest > 0:
        if rest % 2 == 1:
            product = product * square % modulus
        square = square * square % modulus
        rest //= 2
    return product


def main(n: int) -> int:
    total = 0
    for step in range(n):
        size = 280 + step % 41
        unit = 1
        for _ in range(size):
            unit *= 10
        pi = 16 * arctan_of_inverse(5, unit) - 4 * arctan_of_inverse(239, unit)
        binomial = factorial(size) // (factorial(100) * factorial(size - 100))
        mixed = power(binomial, 1_000_000_007 + total, pi)
        total = (total * 31 + mixed + len(str(pi))) % 1_000_000_007
    return total


print(main(int(sys.argv[1])))
