;;; emacs.el --- drives Emacs and eglot, in a folder that holds example.mrk  -*- lexical-binding: t -*-

(defun until (what predicate)
  (with-timeout (20 (error "Never saw %s" what))
    (while (not (funcall predicate))
      (accept-process-output nil 0.02))))

(defun expect (pattern text)
  (unless (string-match-p (regexp-quote pattern) text)
    (error "No %S in %S" pattern text)))

(defun obsolete-440 ()
  (seq-find (lambda (d) (string-match-p "440 is obsolete" (flymake-diagnostic-text d))) (flymake-diagnostics)))

(find-file "example.mrk")
(run-hooks 'post-command-hook)          ; where eglot-ensure connects
(until "the server" #'eglot-current-server)
(flymake-start)
(until "the diagnostic" #'obsolete-440)
(let ((d (obsolete-440)))
  (goto-char (flymake-diagnostic-beg d))
  (expect "[440]" (format "[%s]" (buffer-substring-no-properties (point) (flymake-diagnostic-end d)))))

(let ((hover (jsonrpc-request (eglot-current-server) :textDocument/hover (eglot--TextDocumentPositionParams))))
  (expect "Series statement/added entry" (eglot--hover-info (plist-get hover :contents))))

(cl-letf ((last-nonmenu-event t)
          ((symbol-function 'completing-read) (lambda (&rest _) "Flip 440 to 490 1# + 830")))
  (eglot-code-actions (point) (1+ (point)) nil t))
(eglot--signal-textDocument/didChange)
(until "the diagnostic go" (lambda () (not (obsolete-440))))
(save-buffer)

(expect "=490  1\\$aThe harbour papers ;$vno. 3\r\n=650  \\0$aLakes$zEngland.\r\n=830  \\0$aHarbour papers ;$vno. 3.\r\n\r\n"
        (with-temp-buffer (insert-file-contents-literally "example.mrk") (buffer-string)))
(eglot-shutdown (eglot-current-server))
(message "emacs: passed")
