-- Drives Neovim as a user would, in a folder that holds example.mrk and fixed.mrk, with the plugin installed as a package.
local kit = require('neovim_kit')
local read, write, equal, contains, eventually = kit.read, kit.write, kit.equal, kit.contains, kit.eventually
local rules, press, find, saved, act, step = kit.rules, kit.press, kit.find, kit.saved, kit.act, kit.step
local notices, questions = kit.notices, kit.questions

local original, fixed = read('example.mrk'), read('fixed.mrk')
local all = { 'entry-without-statement', 'obsolete-440', 'subfield-3-punctuation' }

local function revert()
  vim.cmd('silent undo 0')
  equal(saved(), original)
  eventually(rules, all)
end

step('a diagnostic', function()
  vim.cmd('silent edit example.mrk')
  eventually(rules, all)
  local d = vim.diagnostic.get(0, { lnum = 7 })[1]
  equal({ d.col, d.end_col }, { 1, 4 })
end)

step('a hover', function()
  find('4$aThe harbour')
  press('K')
  eventually(function()
    return #vim.api.nvim_list_wins()
  end, 2)
  local float = vim.api.nvim_list_wins()[2]
  contains(table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(float), 0, -1, false)), 'onfiling')
  vim.api.nvim_win_close(float, true)
end)

step('the three actions, and undo', function()
  act('harbour papers', 'Flip 440 to 490 1# + 830')
  act('Research memo', 'Fix $3 punctuation')
  act('Crime reports', 'Add 490 1#')
  eventually(rules, {})
  equal(saved(), fixed)
  revert()
end)

step('fix-all', function()
  find('Research memo')
  vim.cmd('MarclsFixRecord')
  eventually(rules, { 'entry-without-statement', 'obsolete-440' })
  revert()
  vim.cmd('MarclsFlipAll')
  eventually(rules, { 'entry-without-statement', 'subfield-3-punctuation' })
  revert()
  vim.cmd('MarclsFixFile')
  equal(saved(), (fixed:gsub('=490  1\\$aCrime.-\n', '')))
  press('u')
  equal(saved(), original)
end)

step('completion', function()
  find('Research memo')
  press('A<Plug>(marcls-delimiter)<C-X><C-O><C-N><C-N>2<Esc>')
  equal(vim.fn.getline('.'), [[=490  0\$32010-:$aResearch memo$v2]])
  press('1G0fai<C-X><C-O><C-N><C-Y><Esc>') -- Leader/06 is typed over, not pushed along
  equal(vim.fn.getline(1), '=LDR  00000ncm a2200000 a 4500')
  press('Go<CR>new-s<C-X><C-O><C-Y><Esc>')
  contains(vim.fn.getline(25), '=LDR  00000nas')
  contains(vim.fn.getline(26), '=008')
  vim.fn.append(22, { [[=490  1\$aDiaries]], [[=800  1\$aDoë, Ann.$tDiaries.]] })
  press([[16Go=800  0\$aDo<C-X><C-O><C-Y><Esc>]])
  contains(vim.fn.getline(17), [[=800  1\$aDoë, Ann.$tDiaries]])
  revert()
end)

step('going to a record', function()
  vim.cmd('MarclsGoto example3')
  equal(vim.fn.line('.'), 18)
  vim.cmd('MarclsGoto 2')
  vim.cmd('MarclsWhere')
  equal(notices[#notices], 'marcls: record 2 of 3 · pcc')
  vim.cmd('MarclsGoto 9')
  contains(notices[#notices], 'no record')
end)

step('settings', function()
  require('marcls').setup({ rules = { series = 'off' } })
  eventually(rules, {})
  write('.marcls.toml', '[rules]\nobsolete-440 = "error"\n')
  eventually(rules, { 'obsolete-440' })
  os.remove('.marcls.toml')
  require('marcls').setup({})
  eventually(rules, all)
end)

step('a restart', function()
  local old = require('marcls.client').get().id
  vim.cmd('MarclsRestart')
  eventually(function()
    return vim.lsp.get_client_by_id(old)
  end, nil)
  eventually(rules, all)
end)

step('export and open', function()
  vim.cmd('MarclsFixFile')
  vim.cmd('MarclsExport out put.mrc')
  local binary = read('out put.mrc')
  contains(binary, '\31aHarbour papers ;\31vno. 3.\30')
  revert()
  vim.cmd('MarclsExport out put.mrc')
  contains(questions[#questions], 'exists already')
  vim.fn.append(5, '=500  \\\\$a' .. ('x'):rep(10000))
  vim.cmd('MarclsExport! out put.mrc')
  contains(questions[#questions], 'record 1')
  equal(read('out put.mrc'), binary)
  revert()
  write('out put.mrk', 'mine')
  vim.cmd([[silent edit out\ put.mrc]])
  vim.cmd('MarclsOpen')
  equal(read('out put.mrk'), 'mine')
  kit.answers[1] = 1
  vim.cmd('silent MarclsOpen')
  equal(vim.fn.expand('%:t'), 'out put.mrk')
  eventually(rules, { 'entry-without-statement' })
  equal(vim.fn.glob('*.tmp'), '')
end)

step('OCLC-style text, known by its first line', function()
  write('pasted.txt', '440  0 😀 Café $5 notes ; ǂv 2\n')
  vim.cmd('silent edit pasted.txt')
  eventually(rules, { 'obsolete-440' })
  act('notes', 'Flip 440 to 490')
  equal(saved(), '490 1  😀 Café $5 notes ; ǂv 2\n830  0 😀 Café $5 notes ; ǂv 2.\n')
  press('gg$')
  vim.cmd('MarclsDelimiter')
  contains(vim.fn.getline(1), 'ǂv 2ǂ')
  saved()
end)

step('colours', function()
  vim.cmd('silent edit colours.mrk')
  for line, want in pairs({
    ['=245  10$aA{uml}o'] = 'Tag Indicators Dollar Code Field Mnemonic Field',
    ['490 1# $a A'] = 'Tag Indicators Line Dollar Code Line',
    ['490 1  A $5 ǂv 2'] = 'Tag Indicators Line Dagger Code Line',
    ['24510The ǂc A'] = 'Tag Indicators Line Dagger Code Line',
    ['=008  260314s'] = 'ControlTag Control',
  }) do
    vim.fn.setline(1, line)
    local groups = {}
    for column = 1, #line do
      local group = vim.fn.synIDattr(vim.fn.synID(1, column, 1), 'name'):sub(5)
      if group ~= groups[#groups] and line:sub(column, column):find('[^\128-\191]') then
        table.insert(groups, group)
      end
    end
    equal(table.concat(groups, ' '), want)
  end
  saved()
end)

step('select records, and a look-up that cannot be made', function()
  write('two.mrk', '=001  a\r\n=650  \\0$aLakes.\r\n\r\n=001  b\r\n=650  \\0$aMoors.\r\n')
  vim.cmd('edit two.mrk')
  find('Moors')
  vim.cmd('MarclsSelect 650$a starts with "Moor"')
  equal(vim.fn.getline(1, '$'), { '=001  b', '=650  \\0$aMoors.' })
  vim.cmd('quit! | MarclsLookUp')
  eventually(function()
    return notices[#notices]:find('"Moors" was not checked') ~= nil
  end, true)
end)

step('health and help', function()
  vim.cmd('silent checkhealth marcls')
  contains(table.concat(vim.fn.getline(1, '$')), 'The server is running')
  vim.cmd('help :MarclsFlipAll')
  equal(vim.fn.expand('%:t'), 'marcls.txt')
  equal(dofile(vim.api.nvim_get_runtime_file('lsp/marcls.lua', false)[1]).cmd[2], 'serve')
  vim.g.marcls_path = 'nowhere'
  vim.cmd('MarclsRestart')
  contains(notices[#notices], 'g:marcls_path is nowhere')
end)
