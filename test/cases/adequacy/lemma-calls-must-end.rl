/* Each of these proves `false` only because it never returns. */
module M =
  meth spins () ensures { false } = while true do skip done /* fails: termination */
  meth recurs () ensures { false } = recurs() /* fails: termination */
  meth relays () ensures { false } = recurs()
  meth blocks () ensures { false } = assume { false } /* fails: right-assume */
  meth demands (n: int) requires { n > 0 } = skip
  meth a () = skip
  meth b () = skip
  meth c () = skip
  meth d () = skip
  meth e () = skip
  meth f () = skip
  meth g () = skip
  meth h () = skip
end
bimodule B (M | M) =
  meth magic (n: int | n: int) ensures { false } = |_ magic(n) _| /* fails: termination */
  meth stalls (n: int | n: int) requires { Both n > 0 } ensures { false } variant { [< n <] } = |_ stalls(n) _| /* fails: termination */
  meth loops (|) ensures { false } = While true | true do |_ skip _| done /* fails: termination */
  meth left_loops (|) ensures { false } = While true | false . true | false do |_ skip _| done /* fails: termination */
  meth through (|) ensures { false } = |_ left_loops() _|
  meth a (|) ensures { false } = ( spins() | skip )
  meth b (|) ensures { false } = ( skip | relays() )
  meth c (|) ensures { false } = ( blocks() | skip )
  meth d (|) ensures { false } = |_ magic(0) _|
  meth e (|) ensures { false } = |_ stalls(1) _|
  meth f (|) ensures { false } = |_ loops() _|
  meth g (|) ensures { false } = |_ through() _|
  meth h (|) = ( demands(0) | skip ) /* fails: precondition */
end
