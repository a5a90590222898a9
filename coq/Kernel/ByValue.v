(** * Finding the redex by value, for every construct at once

    A calculus then says which frames and which redexes are its own. *)

From Diacritic.Kernel Require Export Context.

Definition is_evaluated (f : frame) : bool := match f with ArgumentOf v => is_value v | _ => true end.
Definition evaluation := all_frames is_evaluated.

(** Splits [plug F t], left to right and never under a binder. *)
Fixpoint split_in (F : context) (t : term) : context * term :=
  match t with
  | App a b =>
      if is_value a then if is_value b then (F, t) else split_in (ArgumentOf a :: F) b
      else split_in (AppliedTo b :: F) a
  | Reset a => if is_value a then (F, t) else split_in (Delimiter :: F) a
  | Handle a cs r => if is_value a then (F, t) else split_in (Handler cs r :: F) a
  | Plug e a => if is_value a then (F, t) else split_in (Around e :: F) a
  | _ => (F, t)
  end.

Definition decompose : term -> context * term := split_in [].

(** Where the split of a term that is no value stops. *)
Definition is_focus (t : term) : bool :=
  match t with
  | App a b => is_value a && is_value b
  | Reset a | Handle a _ _ | Plug _ a => is_value a
  | Abort _ _ | Unknown _ _ => true
  | _ => false
  end.

Lemma split_in_spec t : forall F G r, split_in F t = (G, r) -> evaluation F ->
  plug F t = plug G r /\ evaluation G /\ (is_value t = false -> is_focus r = true).
Proof.
  induction t; intros F G r E HF; cbn in E;
    repeat match type of E with context [if is_value ?a then _ else _] => destruct (is_value a) eqn:? end;
    try (injection E as <- <-; repeat split; auto; cbn; intros; try apply andb_true_intro; auto; easy);
    match goal with IH : context [split_in] |- _ =>
      destruct (IH _ _ _ E) as (Hplug & HG & Hr); [now constructor | auto]
    end.
Qed.

Lemma decomposition t : value t \/ exists F r, t = plug F r /\ evaluation F /\ is_focus r = true.
Proof.
  destruct (is_value t) eqn:Hvalue; [now left | right]. destruct (decompose t) as [F r] eqn:E.
  destruct (split_in_spec _ _ _ _ E) as (H & HF & Hr); [constructor | eauto 6].
Qed.

Lemma plug_not_value F t : is_value t = false -> is_value (plug F t) = false.
Proof. revert t. induction F as [| f F IH]; intros t H; [exact H |]. apply IH. now destruct f. Qed.

Lemma focus_not_value r : is_focus r = true -> is_value r = false.
Proof. now destruct r. Qed.

Lemma split_in_plug F : evaluation F -> forall t G, is_value t = false -> split_in G (plug F t) = split_in (F ++ G) t.
Proof.
  induction 1 as [| f F Hf _ IH]; intros t G Ht; [reflexivity |].
  cbn [plug]. rewrite IH by now destruct f. destruct f; cbn in *; now rewrite ?Hf, Ht.
Qed.

Lemma decompose_plug F r : evaluation F -> is_focus r = true -> decompose (plug F r) = (F, r).
Proof.
  intros HF Hr. unfold decompose. rewrite split_in_plug, app_nil_r by auto using focus_not_value.
  destruct r; cbn in *; try easy; try (apply andb_prop in Hr as [-> Hr]); now rewrite Hr.
Qed.

Theorem unique_decomposition F G r q :
  plug F r = plug G q -> evaluation F -> evaluation G -> is_focus r = true -> is_focus q = true -> F = G /\ r = q.
Proof.
  intros E HF HG Hr Hq. apply (f_equal decompose) in E. rewrite !decompose_plug in E by assumption.
  now injection E.
Qed.

Lemma pure_evaluation F : pure ByValue F -> evaluation F.
Proof. apply Forall_impl. now intros []. Qed.

Lemma evaluation_subst sigma F : values sigma -> evaluation F -> evaluation (subst_context sigma F).
Proof.
  intros Hsigma H. apply Forall_map. eapply Forall_impl; [| exact H]. intros [] Hf; try easy. now apply value_subst.
Qed.

Lemma decompose_focus t F r :
  decompose t = (F, r) -> is_value t = false -> t = plug F r /\ evaluation F /\ is_focus r = true.
Proof. intros H Ht. apply split_in_spec in H as (H & HF & Hfocus); [auto | constructor]. Qed.

(** ** An application of two values, in a context *)

Lemma plug_app_not_value F t s : ~ value (plug F (App t s)).
Proof. unfold value. now rewrite plug_not_value. Qed.

Lemma same_focus F F' f f' v v' :
  plug F (App f v) = plug F' (App f' v') -> evaluation F -> evaluation F' ->
  value f -> value v -> value f' -> value v' -> F = F' /\ f = f' /\ v = v'.
Proof.
  intros H HF HF' Hf Hv Hf' Hv'. apply unique_decomposition in H as [-> [= -> ->]]; auto; now apply andb_true_intro.
Qed.

(** The open-stuck term [F[x v]]. *)
Definition call (F : context) (x : nat) (v : term) : term := plug F (App (Var x) v).

Lemma plug_call G F x v : plug G (call F x v) = call (F ++ G) x v.
Proof. symmetry. apply plug_app. Qed.

Lemma subst_call sigma F x v : subst sigma (call F x v) = plug (subst_context sigma F) (App (sigma x) (subst sigma v)).
Proof. apply subst_plug. Qed.
