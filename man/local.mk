library_pages = \
	man/emtb.3 \
	man/emtb_compile.3 \
	man/emtb_expand.3 \
	man/emtb_find.3 \
	man/emtb_groups.3 \
	man/emtb_options.3 \
	man/emtb_product.3 \
	man/emtb_stream.3 \
	man/emtb_visit_lines.3
dist_man3_MANS = $(library_pages)

# Prints "PAGE LINK" for each function that is described in a page of another name.
list_page_links = cd $(srcdir) && $(AWK) \
	'$$1 == ".Nm" && FILENAME != "man/" $$2 ".3" { print substr(FILENAME, 5), $$2 ".3" }' \
	$(library_pages)

install-data-hook:
	($(list_page_links)) | while read -r page link; do \
	    ln -sf "$$page" "$(DESTDIR)$(man3dir)/$$link" || exit; \
	done

uninstall-hook:
	($(list_page_links)) | while read -r page link; do rm -f "$(DESTDIR)$(man3dir)/$$link"; done
