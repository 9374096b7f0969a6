import Counting.Chain

/-! # The counting bound

First for words as lists, and then in a form that mentions no definition of ours but `bound`. -/

namespace Counting

/-- **The counting bound.** Any `unit` and any `terms` give a true bound. -/
theorem bound_le_length (q n R unit : Nat) (terms : List Term) (C : List (List Nat))
    (hC : IsCovering q n R C) : bound q n R unit terms ≤ C.length := by
  unfold bound
  split
  next h =>
    obtain ⟨hq, hu, hn⟩ := h
    have := surplus_nonneg q (n - R) C unit terms hC hq (by omega) (by omega) R (Nat.le_refl _)
    rw [ceilDiv_le_iff hu]
    refine surplus_start q C unit terms hC.1 hq (by omega) (by omega) _ ?_
    rwa [show n - R - 1 + 1 = n - R by omega]
  · omega

/-- A function as a list of symbols. -/
def symbols (w : Fin n → Fin q) : List Nat := (List.finRange n).map fun i => (w i).val

theorem dist_map (l : List α) (u v : α → Fin q) :
    dist (l.map fun i => (u i).val) (l.map fun i => (v i).val) = l.countP fun i => u i ≠ v i := by
  induction l with
  | nil => rfl
  | cons i l ih => by_cases h : u i = v i <;> simp [dist, ih, h, Fin.val_inj, Nat.add_comm]

theorem isWord_iff {w : List Nat} : IsWord q n w ↔ ∃ f : Fin n → Fin q, symbols f = w := by
  constructor
  · rintro ⟨rfl, h⟩
    exact ⟨fun i => ⟨w[i], h _ (by simp)⟩, List.ext_getElem (by simp [symbols]) (by simp [symbols])⟩
  · rintro ⟨f, rfl⟩
    simp [IsWord, symbols]

/-- **K_q(n,R) ≥ L**, if a certificate gives that: when every word differs from some member of `C`
in at most `R` coordinates, `C` has at least `L` members. -/
theorem certify {q n R L : Nat} (unit : Nat) (terms : List Term)
    (checked : (L : Int) ≤ bound q n R unit terms) (C : List (Fin n → Fin q))
    (covers : ∀ w : Fin n → Fin q, ∃ c ∈ C, (List.finRange n).countP (fun i => w i ≠ c i) ≤ R) :
    L ≤ C.length := by
  have covering : IsCovering q n R (C.map symbols) := by
    refine ⟨List.forall_mem_map.2 fun c _ => isWord_iff.2 ⟨c, rfl⟩, fun w hw => ?_⟩
    obtain ⟨f, rfl⟩ := isWord_iff.1 hw
    obtain ⟨c, hc, near⟩ := covers f
    exact ⟨symbols c, List.mem_map_of_mem hc, by rwa [symbols, symbols, dist_map]⟩
  have := bound_le_length q n R unit terms _ covering
  rw [List.length_map] at this
  omega

end Counting
