(** * A simulation for handlers, and its techniques

    The clauses are looser than the kernel's obligations in two ways that keep them adequate. An answer is anything
    that approximates the right side, not only a reduct. And just before an operation, the left side may be improved. *)

From Diacritic.Kernel Require Export ValueTest.
From Diacritic.Handlers Require Export Expansion.

(** The left side raises an operation, and the right side answers that very move. *)
Inductive raising (T : rel term) : rel term :=
| handled t t1 t2 s s' : t ≼ t1 -> performs t1 t2 -> s' ⊑ s -> T t2 s' -> raising T t s
| control_stuck t s F F' l v w :
    t ≼ raise F l v -> raise F' l w ⊑ s -> passes F l -> passes F' l ->
    on_values T v w -> T (plugged F) (plugged F') -> raising T t s.

(** [F[f (do l x)]], for a fresh [f] and [x] *)
Definition raised (l : string) (F : context) : term :=
  plug (lift_context (lift_context F)) (App (Var 1) (App (Do l) (Var 0))).

(** The context test, with [Q] for its parts [do l]. *)
Definition context_test (R : rel term) (Q : string -> rel term) (F F' : context) :=
  evaluation F /\ evaluation F' /\ R (plugged F) (plugged F')
  /\ forall l, handles F l \/ handles F' l -> Q l (raised l F) (raised l F').

(** In a clause, the parts [do l] are not just related: their operation is answered. *)
Definition on_contexts (T : rel term) := context_test T (fun _ => raising T).

Inductive active (T : rel term) : rel term :=
| step_clause t t' s s' : step t t' -> s' ⊑ s -> T t' s' -> active T t s
| open_stuck_clause F x v s F' w :
    call F' x w ⊑ s -> on_values T v w -> on_contexts T F F' -> active T (call F x v) s
| raise_clause t s : raising T t s -> active T t s.

Inductive clauses (S T : rel term) : rel term :=
| value_clause v s w : w ⊑ s -> on_values S v w -> clauses S T v s
| active_clause t s : active T t s -> clauses S T t s.

Lemma raising_monotone R S : R ⊆ S -> raising R ⊆ raising S.
Proof. intros HR t s []; [eapply handled | eapply control_stuck]; eauto using on_values_monotone. Qed.

Lemma context_test_monotone R R' (Q Q' : string -> rel term) F F' :
  R ⊆ R' -> (forall l, Q l ⊆ Q' l) -> context_test R Q F F' -> context_test R' Q' F F'.
Proof. intros HR HQ (HF & HF' & H & Hlabels). repeat split; auto. intros l Hl. now apply HQ, Hlabels. Qed.

Lemma on_contexts_monotone R S F F' : R ⊆ S -> on_contexts R F F' -> on_contexts S F F'.
Proof. intros H. apply context_test_monotone; auto using raising_monotone. Qed.

Lemma clauses_monotone S S' T T' : S ⊆ S' -> T ⊆ T' -> clauses S T ⊆ clauses S' T'.
Proof.
  intros HS HT t s [| ? ? [| | ? ? H%(raising_monotone _ _ HT)]];
    eauto using clauses, active, on_values_monotone, on_contexts_monotone.
Qed.

Lemma raising_expand T t t' s s' : t ≼ t' -> s' ⊑ s -> raising T t' s' -> raising T t s.
Proof.
  intros Ht Hs H. destruct H; [eapply handled | eapply control_stuck];
    try (eapply improves_trans; [exact Ht |]); try (eapply approximates_trans; [| exact Hs]); eassumption.
Qed.

Lemma active_expand T t s s' : s' ⊑ s -> active T t s' -> active T t s.
Proof.
  intros Hs H. destruct H as [t t' a b Ht Hb | F x v a F' w Hb | t a H].
  - now apply (step_clause _ _ _ _ _ Ht (approximates_trans _ _ _ Hb Hs)).
  - now apply (open_stuck_clause _ _ _ _ _ _ _ (approximates_trans _ _ _ Hb Hs)).
  - now apply raise_clause, (raising_expand _ _ t _ a).
Qed.

Lemma clauses_expand S T t s s' : s' ⊑ s -> clauses S T t s' -> clauses S T t s.
Proof.
  intros Hs H. destruct H as [v a w Hw | t a H].
  - now apply (value_clause _ _ _ _ _ (approximates_trans _ _ _ Hw Hs)).
  - now apply active_clause, (active_expand _ _ _ a).
Qed.

(** A term that is about to raise can only meet the clause for that. *)
Lemma raise_answered S T F l v s : clauses S T (raise F l v) s -> evaluation F -> value v -> raising T (raise F l v) s.
Proof.
  intros H HF Hv. remember (raise F l v) as t eqn:Ht.
  destruct H as [a s w _ [Ha _] | ? ? [t t' s s' [Hquiet | Hperforms] | G x a s G' w _ [Ha _] [HG _] | t s H]].
  - subst. now apply plug_app_not_value in Ha.
  - subst. now apply raise_not_quiet in Hquiet.
  - now apply (handled _ _ t t' _ s').
  - now apply same_focus in Ht as (_ & [=] & _).
  - exact H.
Qed.

Lemma raised_raise l F : raised l F = raise (ArgumentOf (Var 1) :: lift_context (lift_context F)) l (Var 0).
Proof. reflexivity. Qed.

Lemma raised_evaluation F : evaluation F -> evaluation (ArgumentOf (Var 1) :: lift_context (lift_context F)).
Proof. intros H. constructor; [reflexivity |]. now repeat apply evaluation_subst. Qed.

(** ** Techniques *)

Inductive rule :=
| Refl | Diverge | Red | Abstraction
(** With [Some l], no variable is replaced by [do l]. *)
| Subst (spared : option string)
| Ectx | Application | Handling
(** [ectx] with the test of a clause. Only this proof uses it. *)
| EctxAnswered.

Definition strong (f : rule) := match f with Ectx | Application | Handling | EctxAnswered => False | _ => True end.

Definition spares (spared : option string) (sigma : substitution) := forall l x, spared = Some l -> sigma x <> Do l.

Definition on_handlers (R : rel term) : rel (list (string * term)) :=
  Forall2 (fun c d => fst c = fst d /\ R (snd c) (snd d)).

Inductive concludes (R : rel term) : rule -> rel term :=
| by_refl t : concludes R Refl t t
| by_diverge t s : diverges step t -> diverges step s -> concludes R Diverge t s
| by_red t t' s s' : t -->* t' -> s -->* s' -> R t' s' -> concludes R Red t s
| by_lam t s : R t s -> concludes R Abstraction (Lam t) (Lam s)
| by_subst spared t s sigma tau :
    R t s -> on_substitutions R sigma tau -> spares spared sigma -> spares spared tau ->
    concludes R (Subst spared) (subst sigma t) (subst tau s)
| by_ectx t s F F' : R t s -> context_test R (fun _ => R) F F' -> concludes R Ectx (plug F t) (plug F' s)
| by_app t t' s s' : R t t' -> R s s' -> concludes R Application (App t s) (App t' s')
| by_handle t s cs ds r q :
  R t s -> on_handlers R cs ds -> R r q -> concludes R Handling (Handle t cs r) (Handle s ds q)
| by_ectx_answered t s F F' : R t s -> on_contexts R F F' -> concludes R EctxAnswered (plug F t) (plug F' s).

Definition up_to (f : rule) (R : rel term) : rel term := concludes R f.

Lemma on_handlers_monotone R S : R ⊆ S -> on_handlers R ⊆ on_handlers S.
Proof. intros HR cs ds. induction 1; constructor; intuition. Qed.

Lemma up_to_monotone f R S : R ⊆ S -> up_to f R ⊆ up_to f S.
Proof.
  unfold up_to. intros H t s []; econstructor; eauto using on_substitutions_monotone, on_contexts_monotone.
  - now apply (context_test_monotone R _ (fun _ => R)).
  - now apply (on_handlers_monotone R).
Qed.
