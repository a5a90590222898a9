(** * How Scott's encoding runs, in any calculus by value *)

From Diacritic.Typed Require Export Programs Statement.

(** What is used of substitution and of reduction. *)
Class by_value {term : Type} (L : language term) := {
  put : (nat -> term) -> term -> term;
  put_variable : forall sigma x, put sigma (variable x) = sigma x;
  put_application : forall sigma t s, put sigma (application t s) = application (put sigma t) (put sigma s);
  put_abstraction : forall sigma t,
    put sigma (abstraction t) = abstraction (put (bind (variable 0) (fun x => renamed S (sigma x))) t);
  put_nothing : forall t sigma, (forall x, sigma x = variable x) -> put sigma t = t;
  put_twice : forall t rho sigma tau, (forall x, put rho (sigma x) = tau x) -> put rho (put sigma t) = put tau t;
  renamed_put : forall t xi sigma, (forall x, variable (xi x) = sigma x) -> renamed xi t = put sigma t;
  abstraction_passable : forall t, passable (abstraction t) = true;
  gives_beta : forall t v, passable v = true -> gives (application (abstraction t) v) (put (bind v variable) t);
  gives_function : forall t t' s, gives t t' -> gives (application t s) (application t' s);
  gives_argument : forall v s s', passable v = true -> gives s s' -> gives (application v s) (application v s');
  gives_once : forall t v w, gives t v -> gives t w -> passable v = true -> passable w = true -> v = w }.

Section Scott.
  Context {term : Type} {L : language term} {V : by_value L}.

  Definition is_passable (v : term) := passable v = true.
  Definition applied_to (t : term) (arguments : list term) : term := fold_left application arguments t.

  Lemma gives_itself t : gives t t.
  Proof. constructor. Qed.

  Lemma gives_twice t u v : gives t u -> gives u v -> gives t v.
  Proof.
    intros H H' F HF. specialize (H F HF). specialize (H' F HF). unfold evaluates in *.
    induction H; [exact H' | econstructor; eauto].
  Qed.

  Lemma gives_applied arguments : forall t t', gives t t' -> gives (applied_to t arguments) (applied_to t' arguments).
  Proof. induction arguments as [| a rest IH]; intros t t' H; [exact H |]. now apply IH, gives_function. Qed.

  Lemma put_applied sigma arguments : forall t,
    put sigma (applied_to t arguments) = applied_to (put sigma t) (map (put sigma) arguments).
  Proof. induction arguments as [| a rest IH]; intros t; [reflexivity |]. cbn. rewrite <- put_application. apply IH. Qed.

  Lemma put_renamed t xi sigma tau : (forall x, sigma (xi x) = tau x) -> put sigma (renamed xi t) = put tau t.
  Proof.
    intros H. rewrite (renamed_put t xi (fun x => variable (xi x))) by reflexivity.
    apply put_twice. intros x. now rewrite put_variable.
  Qed.

  Lemma gives_bound sigma t v : is_passable v -> gives (application (put sigma (abstraction t)) v) (put (bind v sigma) t).
  Proof.
    intros Hv. rewrite put_abstraction. erewrite <- (put_twice t (bind v variable) _ (bind v sigma)); [now apply gives_beta |].
    intros [| x]; cbn; [apply put_variable |]. rewrite (put_renamed _ _ _ variable); auto using put_nothing.
  Qed.

  Lemma gives_all_bound t vs : Forall is_passable vs -> forall sigma,
    gives (applied_to (put sigma (Nat.iter (length vs) abstraction t)) vs) (put (bind_all vs sigma) t).
  Proof.
    induction 1 as [| v vs Hv _ IH]; intros sigma; [apply gives_itself |].
    eapply gives_twice; [| apply (IH (bind v sigma))]. now apply (gives_applied vs), gives_bound.
  Qed.

  Lemma bind_all_nth (items : list term) : forall i b env,
    nth_error items i = Some b -> bind_all items env (length items - S i) = b.
  Proof.
    induction items as [| a items IH]; intros [| i] b env; try discriminate; [| apply (IH i b (bind a env))].
    intros [= ->]. replace (_ - 1) with (length items + 0) by (cbn; lia). apply (bind_all_beyond items (bind b env)).
  Qed.

  (** A match: data that is given its branches passes its fields to its own. *)
  Theorem gives_branch i fields branches b : Forall is_passable branches -> nth_error branches i = Some b ->
    gives (applied_to (made i (length branches) fields) branches) (applied_to b fields).
  Proof.
    intros Hbranches Hb. rewrite <- (put_nothing (made _ _ _) variable) by reflexivity.
    eapply gives_twice; [now apply gives_all_bound |].
    fold (applied_to (variable (length branches - S i)) (map (renamed (Nat.add (length branches))) fields)).
    rewrite put_applied, put_variable, (bind_all_nth _ _ _ _ Hb), map_map, (map_ext _ (fun t => t)), map_id;
      [apply gives_itself |].
    intros t. rewrite (put_renamed _ _ _ variable); auto using put_nothing, bind_all_beyond.
  Qed.

  Lemma put_below n t : forall sigma, exists tau,
    put sigma (Nat.iter n abstraction t) = Nat.iter n abstraction (put tau t) /\
    (forall x, x < n -> tau x = variable x) /\ forall x, tau (n + x) = put (fun y => variable (n + y)) (sigma x).
  Proof.
    induction n as [| n IH]; intros sigma.
    - exists sigma. repeat split; [lia |]. intros x. now rewrite put_nothing.
    - destruct (IH (bind (variable 0) (fun x => renamed S (sigma x)))) as (tau & E & Hbelow & Habove).
      exists tau. split; [simpl; now rewrite put_abstraction, E |]. split; intros x.
      + intros Hx. destruct (Nat.eq_dec x n) as [-> |]; [| apply Hbelow; lia].
        specialize (Habove 0). cbn in Habove. now rewrite put_variable, Nat.add_0_r in Habove.
      + rewrite Nat.add_succ_comm, Habove. apply put_renamed. intros y. f_equal. lia.
  Qed.

  Lemma put_made sigma i n fields : i < n -> put sigma (made i n fields) = made i n (map (put sigma) fields).
  Proof.
    intros Hi. unfold made. edestruct (put_below n) as (tau & -> & Hbelow & Habove). f_equal.
    fold (applied_to (variable (n - S i)) (map (renamed (Nat.add n)) fields)).
    rewrite put_applied, put_variable, Hbelow, !map_map by lia. unfold applied_to. f_equal.
    apply map_ext. intros t. rewrite (put_renamed _ _ _ _ Habove), (renamed_put _ _ (fun y => variable (n + y))) by reflexivity.
    symmetry. now apply put_twice.
  Qed.

  Lemma made_passable i n fields : i < n -> is_passable (made i n fields).
  Proof. destruct n; [lia |]. intros _. apply abstraction_passable. Qed.

  (** [staged f vs t]: [t] is the last application, when [f] is given the values [vs] one by one. *)
  Inductive staged (f : term) : list term -> term -> Prop :=
  | staged_first : staged f [] f
  | staged_next vs t g v :
      staged f vs t -> gives t g -> is_passable g -> is_passable v -> staged f (vs ++ [v]) (application g v).

  Lemma staged_abstraction b vs t n : staged (Nat.iter n abstraction b) vs t -> length vs <= n ->
    gives t (put (bind_all vs variable) (Nat.iter (n - length vs) abstraction b)).
  Proof.
    induction 1 as [| vs t g v _ IH Hg Hpassable Hv].
    - intros _. rewrite Nat.sub_0_r, put_nothing by reflexivity. apply gives_itself.
    - rewrite length_last. intros Hn. specialize (IH ltac:(lia)).
      replace (n - length vs) with (S (n - S (length vs))) in IH by lia. simpl in IH.
      rewrite (gives_once _ _ _ Hg IH Hpassable) by (rewrite put_abstraction; apply abstraction_passable).
      unfold bind_all at 2. rewrite fold_left_app. now apply gives_bound.
  Qed.

  Fixpoint fields_bound (k : nat) : list term := match k with 0 => [] | S k => variable k :: fields_bound k end.

  (** What the name of a constructor with [k] fields stands for: [\x y. C x y]. *)
  Definition maker (i n k : nat) : term := Nat.iter k abstraction (made i n (fields_bound k)).

  Lemma put_fields vs : forall sigma, map (put (bind_all vs sigma)) (fields_bound (length vs)) = vs.
  Proof.
    induction vs as [| v vs IH]; intros sigma; [reflexivity |]. cbn [length fields_bound map]. f_equal; [| apply (IH (bind v sigma))].
    rewrite put_variable, <- (Nat.add_0_r (length vs)). apply (bind_all_beyond vs (bind v sigma)).
  Qed.

  Lemma maker_made i n vs t : i < n -> staged (maker i n (length vs)) vs t -> gives t (made i n vs).
  Proof.
    intros Hi H. apply staged_abstraction in H; [| lia]. rewrite Nat.sub_diag in H. simpl in H.
    now rewrite put_made, put_fields in H.
  Qed.

  Lemma maker_rests i n k vs t : i < n -> length vs <= k -> staged (maker i n k) vs t -> exists v, gives t v /\ is_passable v.
  Proof.
    intros Hi Hk H. apply staged_abstraction in H; [| exact Hk]. eexists. split; [exact H |].
    destruct (k - _); simpl; [rewrite put_made; auto using made_passable | rewrite put_abstraction; apply abstraction_passable].
  Qed.
End Scott.
