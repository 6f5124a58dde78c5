import "Library"

access(all) fun main(title: String): Int {
    return Library.copiesOf(title)
}
