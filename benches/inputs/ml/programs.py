"""The programs of programs.nfb. A tail call is a loop here, and a cell a local variable."""

import sys
import time


def count(n):
    i = total = 0
    while i < n:
        i += 1
        total = (total + i * i) % 1000003
    return total


def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def counter(c):
    def add(step):
        nonlocal c
        c += step
        return c

    return add


def counters(n):
    up, down, total = counter(0), counter(n), 0
    for _ in range(n):
        total = total + up(2) + down(-1)
    return total


def steps(n, taken):
    while n != 1:
        n = n // 2 if n % 2 == 0 else 3 * n + 1
        taken += 1
    return taken


def collatz(n):
    longest = 0
    for i in range(1, n + 1):
        s = steps(i, 0)
        if s > longest:
            longest = s
    return longest


def build(n, rest):
    while n != 0:
        rest = (n, rest)
        n -= 1
    return rest


def fold(f, total, rest):
    while rest is not None:
        head, rest = rest
        total = f(total, head)
    return total


def lists(n):
    total = 0
    for _ in range(n):
        total = fold(lambda a, b: a + b, total, build(1000, None))
    return total


start = time.perf_counter()
result = globals()[sys.argv[1]](int(sys.argv[2]))
print(result, time.perf_counter() - start)
