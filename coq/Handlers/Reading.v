(** * Reading a law at given terms and contexts

    [read] builds what the notation of the statement builds, so Coq sees the two as the same. *)

From Diacritic.Handlers Require Export Embedding.

Fixpoint is_own (t : term) : bool :=
  match t with
  | Var _ | Do _ => true
  | Lam t | Plug _ t => is_own t
  | App t s => is_own t && is_own s
  | Handle t cs r => is_own t && forallb snd (on_clauses is_own cs) && is_own r
  | Unknown _ ts => forallb is_own ts
  | _ => false
  end.

Section Read.
  Variables (ts : list S.term) (Es : list (list S.frame)).

  Fixpoint read (d : nat) (t : term) : S.term :=
    match t with
    | Var x => S.Var x
    | Lam t => S.Lam (read (S d) t)
    | App t s => S.App (read d t) (read d s)
    | Do l => S.Do l
    | Handle t cs r => S.Handle (read d t) (on_clauses (read (S (S d))) cs) (read (S d) r)
    | Unknown u ss => S.subst (fold_right S.extend (fun x => S.Var (d + x)) (map (read d) ss)) (nth u ts (S.Var 0))
    | Plug e t => S.plug (map (S.rename_frame (Nat.add d)) (nth e Es [])) (read d t)
    | _ => S.Var 0
    end.

  Definition reading : valuation := {|
    terms u _ := embed (nth u ts (S.Var 0));
    contexts e := map embed_frame (nth e Es []);
    programs c := (Some c, []) |}.

  Lemma reading_admissible : Forall S.pure Es -> admissible ByValue reading.
  Proof. intros H e. apply embed_pure. revert e. induction H; intros [| e]; cbn; easy. Qed.

  Lemma embed_read t : forall d, is_own t = true -> embed (read d t) = inst reading (renaming (Nat.add d)) Var t.
  Proof.
    induction t as [| t IH | t s IHt IHs | | | | | | t cs r IHt IHcs IHr | u ss IH | e t IH] using term_induction;
      intros d H; try easy; cbn [is_own read embed inst] in *.
    - rewrite IH by exact H. f_equal. apply inst_ext; now intros [| x].
    - apply andb_prop in H as []. f_equal; auto.
    - apply andb_prop in H as [[Ht Hcs]%andb_prop Hr]. rewrite IHt, IHr by assumption.
      f_equal; [| apply inst_ext; now intros [| x]].
      induction IHcs as [| [l s] cs Hs _ IH]; [reflexivity |]. apply andb_prop in Hcs as []. cbn in *.
      f_equal; [| now apply IH]. rewrite Hs by assumption. f_equal. apply inst_ext; now intros [| [| x]].
    - apply embed_subst. induction IH as [| s ss Hs _ IHss]; [reflexivity |].
      apply andb_prop in H as []. intros [| x]; [now apply Hs | now apply IHss].
    - now rewrite embed_plug, IH, embed_rename_frames.
  Qed.
End Read.

(** A term or a context with no unknown, as the statement has it. *)
Definition term_of : term -> S.term := read [] [] 0.

Definition context_of : context -> list S.frame :=
  flat_map (fun f =>
    match f with AppliedTo s => [S.AppliedTo (term_of s)] | ArgumentOf v => [S.ArgumentOf (term_of v)] | _ => [] end).

(** A term of the statement is its own instance. *)
Lemma inst_embed theta t :
  forall gamma sigma, (forall x, sigma x = Var x) -> inst theta gamma sigma (embed t) = embed t.
Proof.
  assert (binder : forall sigma, (forall x, sigma x = Var x) -> forall x, up sigma x = Var x).
  { intros sigma H [| x]; cbn; unfold lifted; now rewrite ?H. }
  induction t using statement_induction; intros; cbn [embed inst]; auto; f_equal; try memberwise; auto.
Qed.
