access(all) fun main() {}
/* outer /* inner */ // expect error: syntax
