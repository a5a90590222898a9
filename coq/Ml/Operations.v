(** Operations on values that may be variables, as in [kernel/state/operations.rs]. *)

From Coq Require Import List ZArith Bool Lia.
From Diacritic.Ml Require Export Actions.

Definition both {A B} (a : option A) (b : option B) : option (A * B) :=
  match a, b with Some a, Some b => Some (a, b) | _, _ => None end.

Lemma both_some {A B} (a : option A) (b : option B) x y : both a b = Some (x, y) -> a = Some x /\ b = Some y.
Proof. destruct a, b; try easy. now intros [= <- <-]. Qed.

(** [m - n * q] is smaller than [n], and is zero or has the sign of [m]. *)
Definition is_quotient (m n q : polynomial) : formula :=
  let r := Poly.sub m (Poly.mul n q) in
  let within size := Formula.all [Formula.less r size; Formula.less (Poly.neg size) r] in
  let is_small := Formula.choose (Formula.natural n) (within n) (within (Poly.neg n)) in
  let has_sign := Formula.choose (Formula.natural m) (Formula.natural r) (Formula.natural (Poly.neg r)) in
  Formula.any [Formula.zero n; Formula.all [is_small; has_sign]].

Definition quotient (m n : polynomial) : action polynomial :=
  match both (Poly.as_constant m) (Poly.as_constant n) with
  | Some (a, b) => if (b =? 0)%Z then atom (Quotient m n) (is_quotient m n) else done (Poly.constant (Z.quot a b))
  | None => atom (Quotient m n) (is_quotient m n)
  end.

Definition same_atom (v w : term) : action formula :=
  do k <- current;
  do p <- match find_atom k (Same w v) with Some a => done (Poly.atom a) | None => atom (Same v w) (fun _ => Formula.truth true) end;
  done (Formula.natural p).

Definition each_pair (f : term -> term -> action formula) := fix each (vs ws : list term) : action (list formula) :=
  match vs, ws with
  | [], [] => done []
  | v :: vs, w :: ws => do first <- f v w; do rest <- each vs ws; done (first :: rest)
  | _, _ => halt Stuck
  end.

(** That the two are the very same value. *)
Fixpoint same (v w : term) : action formula :=
  if term_eqb v w then done (Formula.truth true) else
  do k <- current;
  match both (as_number k v) (as_number k w), both (as_formula k v) (as_formula k w) with
  | Some (m, n), _ => done (Formula.equal m n)
  | None, Some (f, g) => done (Formula.choose f g (Formula.negated g))
  | None, None =>
      match v, w with
      | Op (Construct d c) vs, Op (Construct d' c') ws =>
          if (d =? d') && (c =? c') then do fs <- each_pair same vs ws; done (Formula.all fs) else done (Formula.truth false)
      | _, _ => same_atom v w
      end
  end.

Definition calculate (p : primitive) (m n : polynomial) : action meaning :=
  match p with
  | Add => done (Number (Poly.add m n))
  | Subtract => done (Number (Poly.sub m n))
  | Multiply => done (Number (Poly.mul m n))
  | Divide => do q <- quotient m n; done (Number q)
  | Remainder => do q <- quotient m n; done (Number (Poly.sub m (Poly.mul n q)))
  | Less => done (Truth (Formula.less m n))
  | AtMost => done (Truth (Formula.at_most m n))
  | Greater => done (Truth (Formula.less n m))
  | AtLeast => done (Truth (Formula.at_most n m))
  | Negate | Not | Equal | Unequal => halt Stuck
  end.

Definition result_meaning (p : primitive) (operands : list term) : action meaning :=
  do k <- current;
  match operands, p with
  | [v], Not => do f <- needs (as_formula k v); done (Truth (Formula.negated f))
  | [v], Negate => do m <- needs (as_number k v); done (Number (Poly.neg m))
  | [v; w], Equal => do f <- same v w; done (Truth f)
  | [v; w], Unequal => do f <- same v w; done (Truth (Formula.negated f))
  | [v; w], _ => do m <- needs (as_number k v); do n <- needs (as_number k w); calculate p m n
  | _, _ => halt Stuck
  end.

(** The value that names the result. *)
Definition result (p : primitive) (operands : list term) : action term := do m <- result_meaning p operands; name m.

(** An operation as a condition reads it: [==] compares any values, and a quotient by zero is some integer. *)
Definition outcome (p : primitive) (operands : list term) : option term :=
  match p, operands with
  | Divide, [Int m; Int n] => Some (Int (Z.quot m n))
  | Remainder, [Int m; Int n] => Some (Int (Z.rem m n))
  | Equal, [v; w] => Some (truth (term_eqb v w))
  | Unequal, [v; w] => Some (truth (negb (term_eqb v w)))
  | _, _ => operate p operands
  end.

Lemma term_eqb_sym v w : term_eqb v w = term_eqb w v.
Proof. apply eq_true_iff_eq. now rewrite !term_eqb_eq. Qed.

Lemma term_eqb_constructs d c vs d' c' ws :
  term_eqb (Op (Construct d c) vs) (Op (Construct d' c') ws) = (d =? d') && (c =? c') && all2 term_eqb vs ws.
Proof. apply eq_true_iff_eq. rewrite !andb_true_iff, !Nat.eqb_eq, terms_eqb_eq, term_eqb_eq. intuition congruence. Qed.

Lemma is_quotient_holds at_ m n q :
  Poly.value at_ q = Z.quot (Poly.value at_ m) (Poly.value at_ n) -> Formula.holds at_ (is_quotient m n q) = true.
Proof.
  intros E. unfold is_quotient. repeat (autorewrite with arithmetic; cbn [existsb forallb]). rewrite E.
  generalize (Poly.value at_ m) (Poly.value at_ n). intros a b.
  destruct (Z.eqb_spec b 0) as [|N]; [easy|]. rewrite <- (Z.rem_eq a b N).
  pose proof (Z.rem_bound_abs a b N). pose proof (Z.rem_nonneg a b N). pose proof (Z.rem_nonpos a b N).
  destruct (Z.leb_spec 0 a), (Z.leb_spec 0 b); cbn [orb];
    rewrite orb_false_r, !andb_true_iff, !Z.ltb_lt, Z.leb_le; repeat split; lia.
Qed.

Section Soundness.
  Context {S : setting}.

  Lemma quotient_gives m n : gives (quotient m n) (fun ρ q => amount ρ q = Z.quot (amount ρ m) (amount ρ n)).
  Proof.
    intros P. pose proof (atom_gives (Quotient m n) _ (fun ρ => is_quotient_holds (number ρ) m n) P) as A. unfold quotient.
    destruct (both _ _) as [[a b]|] eqn:E; [|exact A]. destruct (b =? 0)%Z; [exact A|]. apply both_some in E as [M N].
    apply sound_done. intros ρ _. now rewrite Poly.value_constant, (Poly.value_as_constant _ _ _ M), (Poly.value_as_constant _ _ _ N).
  Qed.

  Lemma natural_coded ρ p b : amount ρ p = coded b -> holds ρ (Formula.natural p) = b.
  Proof. rewrite Formula.holds_natural. intros ->. now destruct b. Qed.

  Definition says_same (v w : term) (ρ : valuation) (f : formula) := holds ρ f = term_eqb (ground ρ v) (ground ρ w).

  Lemma same_atom_gives v w : gives (same_atom v w) (says_same v w).
  Proof.
    intros P. after current_gives as k. apply sound_bind with (fun ρ p => amount ρ p = explained ρ (Same v w)).
    - destruct (find_atom k _) eqn:E; [|now apply atom_gives]. apply sound_done. intros ρ [_ F].
      rewrite (find_atom_sound _ _ F _ _ E). simpl. now rewrite term_eqb_sym.
    - intros p. apply sound_done. intros ρ [_ E]. now apply natural_coded.
  Qed.

  Lemma each_pair_gives vs : Forall (fun v => forall w, gives (same v w) (says_same v w)) vs -> forall ws,
    gives (each_pair same vs ws) (fun ρ fs => forallb (holds ρ) fs = all2 term_eqb (map (ground ρ) vs) (map (ground ρ) ws)).
  Proof.
    induction 1 as [|v vs H _ IH]; intros [|w ws] P; try apply sound_halt; [now apply sound_done|].
    cbn [each_pair]. after H as f. after IH as fs. apply sound_done. intros ρ [[_ E] Es]. simpl. now rewrite E, Es.
  Qed.

  Theorem same_gives v : forall w, gives (same v w) (says_same v w).
  Proof.
    induction v as [x|t _|t s _ _|z|o vs IH] using term_induction; intros w P; cbn [same].
    all: destruct (term_eqb _ w) eqn:E;
      [apply term_eqb_eq in E as <-; apply sound_done; intros ρ _; symmetry; now apply term_eqb_eq|clear E].
    all: after current_gives as k; destruct (both (as_number _ _) _) as [[m n]|] eqn:E;
      [apply both_some in E as [M N]; apply sound_done; intros ρ [_ F]; unfold says_same;
       now rewrite (as_number_sound _ _ F _ _ M), (as_number_sound _ _ F _ _ N), Formula.holds_equal|clear E].
    all: destruct (both _ _) as [[f g]|] eqn:E;
      [apply both_some in E as [M N]; apply sound_done; intros ρ [_ F]; unfold says_same;
       rewrite (as_formula_sound _ _ F _ _ M), (as_formula_sound _ _ F _ _ N), Formula.holds_choose, Formula.holds_negated;
       now destruct (holds ρ f), (holds ρ g)|clear E; try apply same_atom_gives].
    destruct o as [d c| | | | | | | | |]; try apply same_atom_gives.
    destruct w as [| | | |[d' c'| | | | | | | | |] ws]; try apply same_atom_gives.
    destruct (_ && _) eqn:E; [after (each_pair_gives _ IH) as fs|]; apply sound_done; intros ρ H;
      unfold says_same, ground; rewrite !instance_op; cbn [relocate_op]; rewrite term_eqb_constructs, E; [|easy].
    rewrite Formula.holds_all. apply H.
  Qed.

  Lemma calculate_gives p m n :
    gives (calculate p m n) (fun ρ r => outcome p [Int (amount ρ m); Int (amount ρ n)] = Some (denoted ρ r)).
  Proof.
    intros P. destruct p; try apply sound_halt; cbn [calculate]; try after quotient_gives as q;
      apply sound_done; intros ρ H; cbn [outcome operate denoted]; autorewrite with arithmetic; try easy; destruct H as [_ ->]; [easy|].
    do 2 f_equal. pose proof (Z.quot_rem' (amount ρ m) (amount ρ n)). lia.
  Qed.

  Lemma result_meaning_gives p vs : gives (result_meaning p vs) (fun ρ r => outcome p (map (ground ρ) vs) = Some (denoted ρ r)).
  Proof.
    intros P. after current_gives as k. destruct vs as [|v [|w [|]]]; try apply sound_halt.
    - destruct p; try apply sound_halt; after needs_gives as a; apply sound_done; intros ρ [[_ F] E]; cbn [map denoted].
      + now rewrite (as_number_sound _ _ F _ _ E), Poly.value_neg.
      + rewrite (as_formula_sound _ _ F _ _ E), Formula.holds_negated. now destruct (holds ρ a).
    - destruct p; try (after same_gives as f; apply sound_done; intros ρ [_ E]; simpl; now rewrite ?Formula.holds_negated, E).
      all: after needs_gives as m; after needs_gives as n; eapply sound_weaken; [apply calculate_gives|];
        intros ρ r [[[_ F] M] N]; cbn [map]; now rewrite (as_number_sound _ _ F _ _ M), (as_number_sound _ _ F _ _ N).
  Qed.

  Theorem result_gives p vs : gives (result p vs) (fun ρ v => outcome p (map (ground ρ) vs) = Some (ground ρ v)).
  Proof.
    intros P. after result_meaning_gives as m. eapply sound_weaken; [apply name_gives|]. now intros ρ v [_ ->] ->.
  Qed.
End Soundness.
