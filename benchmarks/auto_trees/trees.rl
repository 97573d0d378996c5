/* Recursion over trees, and a secret that may decide what is allocated but not what is returned. */

module Direct =
  class Tree { size: int; owner: int; small: Tree; large: Tree }
  class Alarm { about: Tree; earlier: Alarm }
  public alarms: Alarm

  /* A copy with the sizes doubled and the owners left out. */
  meth doubled(tree: Tree?, all: rgn) : Tree?
    requires { tree in all union {null} /\ all`small subset all union {null} /\ all`large subset all union {null} }
    effects { rd all`any; wr alloc }
  = if tree <> null then
      var small: Tree := doubled(tree.small, all), large: Tree := doubled(tree.large, all) in
      result := new Tree;
      result.size := 2 * tree.size;
      result.small := small;
      result.large := large
    end

  /* Finds a size, and raises an alarm at each node on the way that has another owner than the caller. */
  meth depth_of(tree: Tree?, all: rgn, size: int, caller: int) : int
    requires { tree in all union {null} /\ all`small subset all union {null} /\ all`large subset all union {null} }
    effects { rd all`any; rw alarms; wr alloc }
  = while tree <> null && tree.size <> size do
      if tree.owner <> caller then
        var alarm: Alarm := new Alarm in
        alarm.about := tree;
        alarm.earlier := alarms;
        alarms := alarm
      end;
      tree := if size < tree.size then tree.small else tree.large end;
      result += 1
    done
end

module Reordered =
  meth doubled(tree: Tree?, all: rgn) : Tree?
    requires { tree in all union {null} /\ all`small subset all union {null} /\ all`large subset all union {null} }
    effects { rd all`any; wr alloc }
  = if tree = null then
      result := null
    else
      var below: Tree, above: Tree in
      below := doubled(tree.small, all);
      above := doubled(tree.large, all);
      result := new Tree;
      result.large := above;
      result.small := below;
      result.size := tree.size + tree.size
    end
end

bimodule SameCopy (Direct | Reordered) =
  meth doubled(tree: Tree?, all: rgn) : Tree?
    requires { Agree tree /\ Agree all /\ Agree all`any }
    requires { Both (tree in all union {null} /\ all`small subset all union {null} /\ all`large subset all union {null}) }
    ensures { Agree result /\ Agree (alloc diff old(alloc))`any }
  = auto
end

bimodule OwnersStaySecret (Direct | Direct) =
  meth depth_of(tree: Tree?, all: rgn, size: int, caller: int) : int
    requires { Agree tree /\ Agree size /\ Agree all /\ Agree all`size /\ Agree all`small /\ Agree all`large }
    requires { Both (tree in all union {null} /\ all`small subset all union {null} /\ all`large subset all union {null}) }
    ensures { Agree result }
  = auto
end
