/-! # The checker

`bound` computes what a certificate proves, in the letters of docs/counting.md: `t = n − R`, and a
profile of size `k` has `m = n − k` entries. Fractions are cleared, and subtraction of natural
numbers stops at zero. Nothing here has to be trusted: `Theorem` proves it right. -/

namespace Counting

/-- The function `w · Σ_{j ≤ s} max(v_j − c, 0)`, for the partial words of size `k`. -/
structure Term where (k s c w : Nat)

/-- The sum of `f` over a list. -/
@[specialize] def natSum (f : α → Nat) : List α → Nat
  | [] => 0
  | x :: l => f x + natSum f l

/-- `⌈x / d⌉` -/
def ceilDiv (x : Int) (d : Nat) : Int := -(-x / (d : Int))

/-- `Σ_{j ≤ s} max(r·v_j − c, 0)` -/
def excess (r c : Nat) : List Nat → Nat → Nat
  | x :: v, s + 1 => (r * x - c) + excess r c v s
  | _, _ => 0

/-- The terms of size `k`. -/
def ofSize (terms : List Term) (k : Nat) : List Term := terms.filter (·.k == k)

/-- `d · H(r/d · v)` for a descending `v`, where `terms` are the terms of one size. -/
def H (terms : List Term) (r d : Nat) (v : List Nat) : Nat :=
  natSum (fun T => T.w * excess r (d * T.c) v T.s) terms

/-- `k · held_k(v)`, where `terms` are the terms of size `k`. -/
def held (t unit k : Nat) (terms : List Term) (v : List Nat) : Nat :=
  if k + 1 = t then k * (unit * v.headD 0) else H terms (k + 1 - t) k v

/-- `q · m · handed_k(v)`, where `a = a_(k+1)` and `terms` are the terms of size `k+1`. -/
def handed (q : Nat) (a : Int) (terms : List Term) (v : List Nat) : Int :=
  (natSum (fun x => q - x) v : Nat) * a +
    (natSum (fun x => (q - x) * H terms 1 1 (v.erase x)) v : Nat)

/-- The maximum of `d, g 1, …, g h`. -/
def maxUpTo (d : Int) (g : Nat → Int) : Nat → Int
  | 0 => d
  | h + 1 => max (g (h + 1)) (maxUpTo d g h)

/-- The maximum of `d` and of `f` on the descending lists of `m` numbers in `1 … h`. -/
def maxDescending (d : Int) : (m h : Nat) → (f : List Nat → Int) → Int
  | 0, _, f => f []
  | m + 1, h, f => maxUpTo d (fun x => maxDescending d m x fun v => f (x :: v)) h

/-- The maximum of `f` on the profiles with `m` entries. -/
def maxProfile (q m : Nat) (f : List Nat → Int) :
  Int := maxDescending (f (List.replicate m 0)) m q f

/-- `a_k` from `a = a_(k+1)`, where `m = n − k`. -/
def nextConstant (q t unit k m : Nat) (here next : List Term) (a : Int) : Int :=
  ceilDiv (maxProfile q m fun v => k * handed q a next v - (q * m * held t unit k here v : Nat))
    (q * m * k)

/-- `constant … j` is `a_(n−1−j)`. -/
def constant (q n t unit : Nat) (terms : List Term) : Nat → Int
  | 0 => ceilDiv (-(held t unit (n - 1) (ofSize terms (n - 1)) [q] : Nat)) (n - 1)
  | j + 1 => nextConstant q t unit (n - (j + 2)) (j + 2) (ofSize terms (n - (j + 2)))
      (ofSize terms (n - (j + 2) + 1)) (constant q n t unit terms j)

/-- `⌈ −a_(t−1) · q^(t−1) / unit ⌉` with `t = n − R`; zero outside the theorem's range. -/
def bound (q n R unit : Nat) (terms : List Term) : Int :=
  if 0 < q ∧ 0 < unit ∧ R + 2 ≤ n then
    ceilDiv (-constant q n (n - R) unit terms R * (q ^ (n - R - 1) : Nat)) unit
  else 0

end Counting
