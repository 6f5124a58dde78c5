// The game of life on a grid of bytes, and a 64-bit hash of each generation.

access(all) let size = 24

access(all) fun neighbours(_ grid: &[[UInt8]], _ row: Int, _ column: Int): UInt8 {
    var count: UInt8 = 0
    for down in [size - 1, 0, 1] {
        for across in [size - 1, 0, 1] {
            count = count + grid[(row + down) % size][(column + across) % size]
        }
    }
    return count - grid[row][column]
}

access(all) fun main(n: Int): Word64 {
    var state: Word64 = 88172645463325252
    var grid: [[UInt8]] = []
    while grid.length < size {
        let row: [UInt8] = []
        while row.length < size {
            state = state ^ (state << 13)
            state = state ^ (state >> 7)
            state = state ^ (state << 17)
            row.append(UInt8(state & 1))
        }
        grid.append(row)
    }
    for generation in InclusiveRange(1, n) {
        let next = grid
        for row, cells in grid {
            for column, cell in cells {
                let count = neighbours(&grid as &[[UInt8]], row, column)
                next[row][column] = count == 3 || (count == 2 && cell == 1) ? 1 : 0
                state = (state ^ Word64(count)) * 1099511628211
            }
        }
        grid = next
    }
    return state
}
