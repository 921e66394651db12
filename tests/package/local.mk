test_scripts += tests/package/checks-can-fail.sh tests/package/interface.sh
EXTRA_DIST += tests/package/bare-build tests/package/installed tests/package/searches

installcheck-local:
	SOURCE_DIR='$(abs_srcdir)' bindir='$(bindir)' libdir='$(libdir)' mandir='$(mandir)' \
	    datadir='$(datadir)' libexecdir='$(libexecdir)' $(srcdir)/tests/package/installed
