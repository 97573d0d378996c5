;;; whyrel-mode-test.el --- Tests of the modes  -*- lexical-binding: t; -*-

;;; Commentary:

;; scripts/test-editors runs these.

;;; Code:

(require 'ert)
(require 'whyrel-mode)

(defun whyrel-mode-test--faces (file text &rest words)
  "Return the faces of WORDS, in order, in a buffer for FILE with TEXT."
  (with-temp-buffer
    (insert text)
    (let ((buffer-file-name file)) (set-auto-mode))
    (font-lock-ensure)
    (goto-char (point-min))
    (mapcar (lambda (word) (get-text-property (1- (search-forward word)) 'face)) words)))

(ert-deftest whyrel-mode-test-program ()
  (should (equal (whyrel-mode-test--faces "a.rl" "meth up /* a /* b */ still */ Agree ending" "meth" "up" "still" "Agree" "end")
                 '(font-lock-keyword-face font-lock-function-name-face font-lock-comment-face font-lock-builtin-face nil))))

(ert-deftest whyrel-mode-test-theory ()
  (should (equal (whyrel-mode-test--faces "a.mlw" "function (*) lemma (* note *)" "lemma" "note")
                 '(font-lock-keyword-face font-lock-comment-face))))

(ert-deftest whyrel-mode-test-server ()
  (let ((whyrel-path "sh") (whyrel-flags '("--strict")))
    (should (equal (cdr (whyrel--server)) '("lsp" :initializationOptions (:flags ["--strict"])))))
  (let ((whyrel-path "no-such-whyrel")) (should-error (whyrel--server) :type 'user-error)))

;;; whyrel-mode-test.el ends here
