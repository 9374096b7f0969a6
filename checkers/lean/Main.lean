import Counting.Checker

/-! The proved checker as a program. It reads a certificate from each line, as the numbers
`q n R unit` and then `k s c w` for each term, and prints the bound that it proves. -/

open Counting

def readTerms : List Nat → Option (List Term)
  | [] => some []
  | k :: s :: c :: w :: rest => (readTerms rest).map (⟨k, s, c, w⟩ :: ·)
  | _ => none

def check (line : String) : Option Int := do
  let q :: n :: R :: unit :: rest ← (line.trimAscii.toString.splitOn " ").mapM String.toNat? | none
  return bound q n R unit (← readTerms rest)

def main : IO Unit := do
  for line in ← (← IO.getStdin).lines do
    let some proved := check line | throw (IO.userError s!"not a certificate: {line}")
    IO.println proved
