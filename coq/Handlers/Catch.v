(** * Which handler of a context takes an operation *)

From Diacritic.Kernel Require Export Rules Separation.

Fixpoint clause_for {A} (l : string) (clauses : list (string * A)) : option A :=
  match clauses with
  | [] => None
  | (m, b) :: clauses => if String.eqb l m then Some b else clause_for l clauses
  end.

Definition labels (f : frame) : list string := match f with Handler cs _ => map fst cs | _ => [] end.

Definition handles (F : context) (l : string) := In l (flat_map labels F).

(** An evaluation context through which [l] passes. *)
Definition passes (F : context) (l : string) := evaluation F /\ ~ handles F l.

Lemma handles_decidable F l : handles F l \/ ~ handles F l.
Proof. destruct (in_dec string_dec l (flat_map labels F)); auto. Qed.

Lemma handles_app F G l : handles (F ++ G) l <-> handles F l \/ handles G l.
Proof. unfold handles. now rewrite flat_map_app, in_app_iff. Qed.

Lemma passes_app F G l : passes F l -> passes G l -> passes (F ++ G) l.
Proof. intros [] []. split; [now apply all_frames_app | rewrite handles_app; tauto]. Qed.

Lemma clause_for_none {A} l (cs : list (string * A)) : clause_for l cs = None <-> ~ In l (map fst cs).
Proof.
  induction cs as [| [m b] cs IH]; cbn; [tauto |].
  destruct (String.eqb_spec l m) as [-> |]; [split; [easy | tauto] | rewrite IH; intuition].
Qed.

Lemma clause_for_map {A B} (f : A -> B) l cs : clause_for l (on_clauses f cs) = option_map f (clause_for l cs).
Proof. induction cs as [| [m b] cs IH]; cbn; [| destruct (String.eqb l m)]; auto. Qed.

Lemma labels_on_clauses {A B} (f : A -> B) cs : map fst (on_clauses f cs) = map fst cs.
Proof. induction cs as [| [] cs IH]; cbn; f_equal; exact IH. Qed.

(** ** Substitutions and instances change no label *)

Lemma handles_subst sigma F l : handles (subst_context sigma F) l <-> handles F l.
Proof.
  unfold handles. replace (flat_map labels (subst_context sigma F)) with (flat_map labels F); [easy |].
  induction F as [| [] F IH]; cbn; rewrite ?labels_on_clauses; auto using f_equal.
Qed.

Lemma passes_subst sigma F l : values sigma -> passes F l -> passes (subst_context sigma F) l.
Proof. intros Hsigma []. split; [now apply evaluation_subst | now rewrite handles_subst]. Qed.

Lemma pure_passes E l : pure ByValue E -> passes E l.
Proof. intros H. split; [now apply pure_evaluation |]. now induction H as [| [] E]. Qed.

Lemma handles_inst theta gamma sigma F l :
  admissible ByValue theta -> handles (inst_context theta gamma sigma F) l <-> handles F l.
Proof.
  intros Htheta. induction F as [| f F IH]; [easy |].
  change (f :: F) with ([f] ++ F). rewrite inst_context_app, !handles_app, IH. apply or_iff_compat_r.
  destruct f as [| | | cs r | e]; try easy.
  - unfold handles. cbn. now rewrite labels_on_clauses.
  - cbn [inst_context flat_map inst_frame]. rewrite app_nil_r, handles_subst.
    split; [apply pure_passes, Htheta | easy].
Qed.

Lemma evaluation_inst theta gamma sigma F :
  admissible ByValue theta -> values gamma -> values sigma ->
  evaluation F -> evaluation (inst_context theta gamma sigma F).
Proof.
  intros Htheta Hgamma Hsigma. induction 1 as [| f F Hf _ IH]; [constructor |].
  apply all_frames_app; [| exact IH]. destruct f; try (repeat constructor; now try apply value_inst).
  now apply evaluation_subst, pure_evaluation.
Qed.

Lemma passes_inst theta gamma sigma F l :
  admissible ByValue theta -> values gamma -> values sigma ->
  passes F l -> passes (inst_context theta gamma sigma F) l.
Proof. intros Htheta Hgamma Hsigma []. split; [now apply evaluation_inst | now rewrite handles_inst]. Qed.

(** ** The nearest handler *)

(** The context [outer[handle inner with clauses | returned]], and the body of the clause that is taken. *)
Record caught := Caught {
  inner : context; with_clauses : list (string * term); on_return : term; outer : context; taken : term }.

Definition captured (c : caught) : context := inner c ++ [Handler (with_clauses c) (on_return c)].

Definition catches (l : string) (F : context) (c : caught) :=
  F = inner c ++ Handler (with_clauses c) (on_return c) :: outer c
  /\ ~ handles (inner c) l /\ clause_for l (with_clauses c) = Some (taken c).

Definition clause_of (l : string) (f : frame) : option (list (string * term) * term * term) :=
  match f with Handler cs r => option_map (fun b => (cs, r, b)) (clause_for l cs) | _ => None end.

Fixpoint catch (l : string) (F : context) : option caught :=
  match F with
  | [] => None
  | f :: F =>
      match clause_of l f, catch l F with
      | Some (cs, r, b), _ => Some (Caught [] cs r F b)
      | None, Some (Caught G cs r rest b) => Some (Caught (f :: G) cs r rest b)
      | None, None => None
      end
  end.

Lemma clause_of_none l f : clause_of l f = None <-> ~ In l (labels f).
Proof.
  destruct f as [| | | cs r |]; cbn; try tauto. rewrite <- clause_for_none. now destruct (clause_for l cs).
Qed.

Lemma catch_spec l F : match catch l F with Some c => catches l F c | None => ~ handles F l end.
Proof.
  induction F as [| f F IH]; [easy |]. cbn [catch]. destruct (clause_of l f) as [[[cs r] b] |] eqn:Hf.
  - destruct f as [| | | ds q |]; try easy. cbn in Hf.
    destruct (clause_for l ds) eqn:Hclause; [injection Hf as -> -> -> | easy]. now repeat split.
  - apply clause_of_none in Hf. unfold catches, handles in *.
    destruct (catch l F) as [[] |]; cbn in *; rewrite in_app_iff; intuition congruence.
Qed.

Lemma catches_unique l F c : catches l F c -> catch l F = Some c.
Proof.
  destruct c as [G cs r rest b]. intros (-> & HG & Hclause). unfold handles in HG. cbn in *.
  induction G as [| f G IH]; cbn in *; [now rewrite Hclause |].
  rewrite in_app_iff in HG. rewrite (proj2 (clause_of_none l f)), IH; tauto.
Qed.

Lemma catches_handles l F c : catches l F c -> handles F l.
Proof.
  intros (-> & _ & Hclause). apply handles_app. right. apply in_app_iff. left. cbn.
  destruct (in_dec string_dec l (map fst (with_clauses c))) as [| H%clause_for_none]; [assumption | congruence].
Qed.

Lemma handles_catches l F : handles F l -> exists c, catches l F c.
Proof. intros H. pose proof (catch_spec l F) as Hspec. destruct (catch l F); [eauto | easy]. Qed.

Lemma catches_evaluation l F c : catches l F c -> evaluation F -> evaluation (captured c) /\ evaluation (outer c).
Proof.
  intros (-> & _) [Hinner [_ Houter]%Forall_cons_iff]%Forall_app.
  split; [apply all_frames_app; repeat constructor |]; assumption.
Qed.
