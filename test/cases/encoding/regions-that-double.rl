/* A region that grows large gets a name, which stands for just its members. */
module M =
  ghost g: rgn
  ghost h: rgn
  lemma doubled : let a0 = g in
    let a1 = a0 union a0 in
    let a2 = a1 union a1 in
    let a3 = a2 union a2 in
    let a4 = a3 union a3 in
    let a5 = a4 union a4 in
    let a6 = a5 union a5 in
    let a7 = a6 union a6 in
    let a8 = a7 union a7 in
    let a9 = a8 union a8 in
    let a10 = a9 union a9 in
    let a11 = a10 union a10 in
    let a12 = a11 union a11 in
    let a13 = a12 union a12 in
    let a14 = a13 union a13 in
    let a15 = a14 union a14 in
    let a16 = a15 union a15 in
    let a17 = a16 union a16 in
    let a18 = a17 union a17 in
    let a19 = a18 union a18 in
    let a20 = a19 union a19 in
    a20 subset g /\ g subset a20
  lemma other : let a0 = g in /* fails: lemma */
    let a1 = a0 union a0 in
    let a2 = a1 union a1 in
    let a3 = a2 union a2 in
    let a4 = a3 union a3 in
    let a5 = a4 union a4 in
    let a6 = a5 union a5 in
    let a7 = a6 union a6 in
    let a8 = a7 union a7 in
    let a9 = a8 union a8 in
    let a10 = a9 union a9 in
    let a11 = a10 union a10 in
    let a12 = a11 union a11 in
    a12 subset h
end
