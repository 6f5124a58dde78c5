// Only the first is reported: the remedy is the same for all.
access(all) var total = 1
total = total + 1 // expect error: syntax
log(total)
