// A single destructor is repeated in its trigger. Several keep their instance, whatever they call.
struct Shape {
    integer sides
    nothing onDestroy() {
        integer count = sides
        BJDebugMsg("shape " + I2S(count))
    }
}

struct Pair extends Shape {
    Shape inner
    nothing onDestroy() { inner.destroy() }
}

nothing main() {
    Pair pair = Pair.create()
    pair.sides = 2
    pair.inner = Shape.create()
    pair.inner.sides = 5
    pair.destroy()
}

//= shape 5
//= shape 2
//* 1 call s__Shape_onDestroy(
