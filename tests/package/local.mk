test_scripts += tests/package/interface.sh
EXTRA_DIST += tests/package/bare-build tests/package/installed

installcheck-local:
	SOURCE_DIR='$(abs_srcdir)' bindir='$(bindir)' libdir='$(libdir)' mandir='$(mandir)' \
	    datadir='$(datadir)' libexecdir='$(libexecdir)' $(srcdir)/tests/package/installed
